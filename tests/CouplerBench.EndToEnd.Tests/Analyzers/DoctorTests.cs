using System.Text.RegularExpressions;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Scpi;
using CouplerBench.Simulator.Servers;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

public class DoctorTests : Sandbox
{
    public static TheoryData<string> Drivers => [.. DriverCatalog.Names];

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Every_key_of_a_driver_works_and_the_analyzer_is_left_as_it_was(string driver)
    {
        using var server = new SimulatorServer(SimulatorOptions.Parse([$"model={driver}", "sweep-time=0s"]));
        var vna = server.Vna;
        (vna.StartHz, vna.StopHz, vna.Points, vna.BandwidthHz, vna.PowerDbm) = (2e8, 9e8, 51, 300, -7);
        vna.Traces[1] = new Ratio(1, 2);
        object State() =>
            (
                vna.StartHz,
                vna.StopHz,
                vna.Points,
                vna.SweepType,
                vna.BandwidthHz,
                vna.PowerDbm,
                vna.Averaging,
                vna.Averages,
                vna.CorrectionOn,
                vna.Traces[1],
                vna.Traces.Catalog.Contains("CB_")
            );
        object before = State();

        string output = Cb("doctor", "--vna", server.Resource).Ok().Output;

        Assert.Matches("(?s)ok +Key +settings.start.*ok +Key +traces.*ok +Key +restore", output);
        Assert.DoesNotContain("is not answered", output);
        Assert.Equal(before, State());
    }

    [Fact]
    public void A_wrong_key_is_named_and_the_others_are_still_tried()
    {
        string driver = Write(
            DriverCatalog
                .Named("keysight-pna")
                .Source.Text.Replace("RDATA", "WRONG")
                .Replace("OFFS:MAGN?", "OFFS:NOPE?")
        );

        string output = Cb(["doctor", .. Sim(), "--driver", driver, "--timeout", "0.5s"]).Exits(3).Output;

        Assert.Matches(
            "(?s)note +Key +state.offset: .*NOPE.*FAIL +Key +raw: .*-224.*ok +Key +segments.*--driver",
            output
        );
    }

    [Theory]
    [InlineData("keysight-pna", "hislip")]
    [InlineData("anritsu", "socket")]
    [InlineData("hp8753", "vxi11")]
    public void A_record_holds_no_serial_or_address_and_replays_to_the_same_findings(string model, string link)
    {
        static string Keys(Outcome doctor) => string.Join('\n', Regex.Matches(doctor.Ok().Output, ".* (Key|Sweep) .*"));
        var live = Cb(["doctor", .. Sim($"model={model}", $"link={link}"), "--record", In("record.txt")]);
        string record = File.ReadAllText(In("record.txt"));
        var unknown = new List<string>();
        using var replay = new ReplayServer("record.txt", record.Replace("-simulated", ""), 0, unknown.Add);

        var again = Cb("doctor", "--vna", replay.Resource);

        Assert.DoesNotMatch("SIM00001|127.0.0.1", record);
        Assert.Equal(Keys(live), Keys(again));
        Assert.Contains("(SIMULATED)", again.Output);
        Assert.Empty(unknown);
    }

    [Fact]
    public void A_file_that_is_no_record_is_refused() =>
        Cb("sim", "--port", "0", "--replay", Write("hello")).Refuses("not a line of a record");
}
