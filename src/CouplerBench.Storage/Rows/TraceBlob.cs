using System.Numerics;
using System.Text;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using static CouplerBench.Storage.Rows.BinaryLists;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// A run's raw and derived traces as one little-endian blob.
/// Derived ones are kept too, so that a later version shows what was shown.
/// </summary>
internal static class TraceBlob
{
    private const byte Format = 1;

    /// <param name="spare">Is overwritten and returned if it has the right size, as the last unit's has.</param>
    public static byte[] Write(RunRecord record, byte[] spare)
    {
        // Sizing it first spares copies of a buffer that is too large for the young heap.
        var measure = new CountingStream();
        Write(record, measure);
        byte[] blob = spare.Length == measure.Length ? spare : GC.AllocateUninitializedArray<byte>((int)measure.Length);
        Write(record, new MemoryStream(blob));
        return blob;
    }

    public static RunRecord ReadInto(RunRecord record, byte[] blob)
    {
        using var reader = new BinaryReader(new MemoryStream(blob));
        if (reader.ReadByte() != Format)
        {
            throw new InvalidDataException("unknown trace format");
        }

        if (reader.ReadBoolean())
        {
            var measurement = ReadMeasurement(reader);
            var (start, count) = (reader.ReadInt32(), reader.ReadInt32());
            record = record with
            {
                Measurement = measurement,
                FrequencyHz = measurement.FrequencyHz[start..(start + count)],
                Traces = Many(reader, () => ReadTrace(reader)),
            };
        }

        return reader.BaseStream.Position == blob.Length
            ? record
            : record with
            {
                RawSweeps = Many(reader, () => ReadRawSweep(reader)),
                AsFound = reader.ReadBoolean()
                    ? new AsFound(
                        ReadMeasurement(reader),
                        Many(reader, () => CheckRows.ToCheck(new([.. Many(reader, () => ReadCell(reader))])))
                    )
                    : null,
            };
    }

    private static void Write(RunRecord record, Stream output)
    {
        using var writer = new BinaryWriter(output, Encoding.UTF8, leaveOpen: true);
        writer.Write(Format);
        writer.Write(record.Measurement is not null);
        if (record.Measurement is { } measurement)
        {
            WriteMeasurement(writer, measurement);
            writer.Write(record.FrequencyHz is [var first, ..] ? Array.IndexOf(measurement.FrequencyHz, first) : 0);
            writer.Write(record.FrequencyHz.Length);
            Many(writer, record.Traces, trace => WriteTrace(writer, trace));
        }

        // Version 1.0 stops reading here, so what it does not know comes last.
        Many(writer, record.RawSweeps, sweep => WriteRawSweep(writer, sweep));
        writer.Write(record.AsFound is not null);
        if (record.AsFound is { } found)
        {
            WriteMeasurement(writer, found.Measurement);
            Many(writer, found.Checks, check =>
                Many(writer, CheckRows.Of(check, 0).Cells, cell => WriteCell(writer, cell))
            );
        }
    }

    private static void WriteMeasurement(BinaryWriter writer, Measurement measurement)
    {
        Values(writer, measurement.FrequencyHz);
        writer.Write(measurement.ImpedanceOhm);
        Many(writer, measurement.Sweeps, sweep => WriteSweep(writer, sweep));
    }

    private static Measurement ReadMeasurement(BinaryReader reader) =>
        new(Values<double>(reader), ImpedanceOhm: reader.ReadDouble(), Sweeps: Many(reader, () => ReadSweep(reader)));

    private static void WriteRawSweep(BinaryWriter writer, RawSweep sweep)
    {
        writer.Write(sweep.Label);
        Values(writer, sweep.Data.FrequencyHz);
        writer.Write(sweep.Data.ReferenceOhm[0]);
        Many(writer, [.. sweep.Data.Parameters], parameter =>
        {
            writer.Write((byte)parameter.Key.Receiver);
            writer.Write((byte)parameter.Key.Source);
            Values(writer, parameter.Value);
        });
    }

    private static RawSweep ReadRawSweep(BinaryReader reader) =>
        new(
            reader.ReadString(),
            Network.Of(
                Values<double>(reader),
                reader.ReadDouble(),
                Many(reader, () => (new SParameter(reader.ReadByte(), reader.ReadByte()), Values<Complex>(reader)))
            )
        );

    private static void WriteTrace(BinaryWriter writer, Trace trace)
    {
        writer.Write(trace.Channel.Quantity.Word());
        writer.Write((byte)(trace.Channel.Port ?? 0));
        Values(writer, trace.Values);
        Values(writer, trace.Low ?? []);
        Values(writer, trace.High ?? []);
    }

    private static Trace ReadTrace(BinaryReader reader)
    {
        var channel = new Channel(Keyword.Parse<Quantity>(reader.ReadString(), "quantity"), OptionalPort(reader));
        var (values, low, high) = (Values<double>(reader), Values<double>(reader), Values<double>(reader));
        return low.Length == 0 ? new Trace(channel, values) : new Trace(channel, values, low, high);
    }

    private static void WriteSweep(BinaryWriter writer, Sweep sweep)
    {
        Many(writer, [.. sweep.Hookup.Ports.Select(sweep.Hookup.End)], writer.Write);
        Many(writer, sweep.Readings, reading =>
        {
            writer.Write((byte)reading.Path.From);
            writer.Write((byte)reading.Path.To);
            Values(writer, reading.Values);
            writer.Write(reading.Witness);
            writer.Write(reading.HasPhase);
        });
        writer.Write((byte)(sweep.SlidingPort ?? 0));
        writer.Write(sweep.OneOfSixPairs);
        writer.Write(sweep.Insisted);
    }

    private static Sweep ReadSweep(BinaryReader reader)
    {
        var ends = Many(reader, reader.ReadString);
        var readings = Many(reader, () =>
            new Reading(new SignalPath((Port)reader.ReadByte(), (Port)reader.ReadByte()), Values<Complex>(reader))
            {
                Witness = reader.ReadBoolean(),
                HasPhase = reader.ReadBoolean(),
            }
        );
        return new Sweep(Hookup.Create(ends.Count, port => ends[(int)port - 1]), readings)
        {
            SlidingPort = OptionalPort(reader),
            OneOfSixPairs = reader.ReadBoolean(),
            Insisted = reader.ReadBoolean(),
        };
    }

    private static Port? OptionalPort(BinaryReader reader) => reader.ReadByte() is > 0 and var port ? (Port)port : null;
}
