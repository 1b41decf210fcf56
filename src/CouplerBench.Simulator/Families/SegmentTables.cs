using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>The two ways in which families take a table of segments.</summary>
internal static class SegmentTables
{
    /// <param name="startsOn">On a PNA, a new segment is off until it is switched on.</param>
    public static void OneByOne(CommandTable table, bool startsOn)
    {
        static SweepSegment Row(Call call) =>
            call.Vna.Segments.ElementAtOrDefault(call.Suffix - 1)
            ?? throw new ScpiError(-114, "Header suffix out of range");

        table.Command("[SENSe#]:SEGMent:DELete:ALL", call => call.Vna.Segments.Clear());
        table.Command("[SENSe#]:SEGMent#:ADD", call => call.Vna.Segments.Add(new SweepSegment { On = startsOn }));
        table.Command("[SENSe#]:SEGMent#:[STATe]", call => Row(call).On = call.Flag());
        table.Command("[SENSe#]:SEGMent#:FREQuency:STARt", call =>
            Row(call).StartHz = call.Within(call.Vna.MinHz, call.Vna.MaxHz)
        );
        table.Command("[SENSe#]:SEGMent#:FREQuency:STOP", call =>
            Row(call).StopHz = call.Within(call.Vna.MinHz, call.Vna.MaxHz)
        );
        table.Command("[SENSe#]:SEGMent#:SWEep:POINts", call => Row(call).Points = (int)call.Within(1, 100_001));
        table.Setting(
            "[SENSe#]:SEGMent#:BWIDth:[RESolution]",
            call => Row(call).BandwidthHz = call.Within(1, 1e7),
            call => Numbers.Real(Row(call).BandwidthHz)
        );
        table.Command("[SENSe#]:SEGMent:BWIDth:[RESolution]:CONTrol", call => call.Vna.SegmentBandwidths = call.Flag());
        table.Command("[SENSe#]:SEGMent:POWer:[LEVel]:CONTrol", call => call.Vna.SegmentPowers = call.Flag());
    }

    /// <summary>
    /// After the 5 come five switches, and then the count. The second switch is for bandwidths, the third for powers.
    /// </summary>
    public static void InOneList(CommandTable table, int flags = 5) => table.Command("SENSe#:SEGMent:DATA", call =>
        {
            call.Vna.SegmentBandwidths = call.Number(2) == 1;
            call.Vna.SegmentPowers = call.Number(3) == 1;
            int width = call.Vna.SegmentBandwidths ? 4 : 3;
            if (
                call.Number() != 5
                || call.Vna.FloatBits > 0
                || call.Arguments.Count != flags + 2 + (width * call.Number(flags + 1))
            )
            {
                throw ScpiError.IllegalValue();
            }

            call.Vna.Segments.Clear();
            for (int at = flags + 2; at < call.Arguments.Count; at += width)
            {
                call.Vna.Segments.Add(
                    new SweepSegment
                    {
                        StartHz = call.Number(at),
                        StopHz = call.Number(at + 1),
                        Points = (int)call.Number(at + 2),
                        BandwidthHz = call.Number(at + width - 1),
                    }
                );
            }
        });
}
