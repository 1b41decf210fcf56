using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Links.Vendor;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Simulator;
using CouplerBench.VisaNet;
using Moq;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

/// <summary>The program as it is shipped, on stand-ins for a vendor's C library and its VISA.NET assemblies.</summary>
public class VendorVisaTests : Sandbox
{
    public static TheoryData<string> Kinds => ["native", "ni", "ivi"];

    private static string Assemblies =>
        Path.Combine(
            Needs.InRepo("tests/StandIns/NationalInstruments.Visa"),
            AppContext.BaseDirectory[AppContext.BaseDirectory.LastIndexOf("bin", StringComparison.Ordinal)..]
        );

    private string Library => field ??= Build();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_unit_is_measured_through_an_alias_for_a_socket(string visa)
    {
        using var server = Serve($"dut={Write(Samples.Coupler(26.5, points: 31), "unit.s4p")}", "ideal=true");
        string sequence = Write(Samples.TwoPort(sweep: "start: 400 MHz, stop: 1 GHz, points: 21, if-bandwidth: 1 kHz"));

        var run = Through(
            visa,
            "",
            "run",
            sequence,
            "--vna",
            $"alias{PortOf(server)}",
            "--serial",
            "A",
            "--yes",
            "--json"
        );

        Assert.Equal(26.5, run.Ok().Json.Values("directivity").Min(), 1e-4);
    }

    [Theory]
    [InlineData("native", "alias")]
    [InlineData("native", "ASRL")]
    [InlineData("ni", "alias")]
    [InlineData("ivi", "ASRL")]
    public void A_late_reply_never_answers_the_next_query(string visa, string link)
    {
        using var server = Serve("sweep-time=1.3s");

        var console = Through(
            visa,
            "INIT;*OPC?\nSENS:SWE:POIN?\n*WAI;SENS:AVER:COUN?\n",
            "scpi",
            $"{link}{PortOf(server)}",
            "--timeout",
            "1s"
        );

        Assert.Contains("no answer within 1 s", console.Error);
        Assert.Equal(["201", "1"], console.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_serial_line_has_the_users_configuration_under_what_the_bench_file_sets(string visa)
    {
        using var server = Serve();
        string Line(string settings)
        {
            string bench = Write(
                $"instruments: {{ vna: {{ resource: 'ASRL{PortOf(server)}::INSTR', serial-port: {{ {settings} }} }} }}"
            );
            string sequence = Write(Samples.TwoPort().Replace("steps:", "steps:\n  - send: LINE?\n  - send: NOPE"));
            Through(visa, "", "run", sequence, "--bench", bench, "--serial", "A", "--yes", "--trace", In("trace"))
                .Exits(3);
            return File.ReadLines(In("trace")).Reverse().TakeWhile(line => !line.EndsWith("LINE?")).Last();
        }

        Assert.EndsWith("19200,8,2,10,0", Line("parity: even"));
        Assert.EndsWith("115200,7,0,20,2", Line("baud: 115200, data-bits: 7, stop-bits: 2, flow-control: rts-cts"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Doctor_lists_the_resources_that_the_vendor_knows(string visa) =>
        Assert.Contains("Resources   GPIB0::16::INSTR, ASRL1::INSTR", Through(visa, "", "doctor").Ok().Output);

    [Theory]
    [InlineData("native", "tried .*none.*Install NI-VISA")]
    [InlineData("ni", "Ivi.Visa.dll was not found.*Install NI-VISA")]
    [InlineData("ivi", "Ivi.Visa.dll was not found.*Install NI-VISA")]
    public void With_no_vendor_it_says_what_to_install(string visa, string message)
    {
        var start = Process("scpi", "GPIB0::16::INSTR", "*IDN?", "--visa", visa);
        start.Environment[VisaLibrary.PathVariable] = start.Environment[VendorAssemblies.FolderVariable] = In("none");

        Assert.Matches(message, Needs.Run(start).Exits(3).Error);
    }

    [Fact]
    public void The_declarations_are_not_shipped() =>
        Assert.Empty(Directory.GetFiles(AppContext.BaseDirectory, "*.Visa.dll"));

    [Fact]
    public void GPIB_has_an_end_mark_a_lock_time_outs_device_clear_and_abort()
    {
        ScpiSession Gpib(int address) =>
            Open($"GPIB0::{address}::INSTR", () => new NativeVisa(VisaLibrary.Find([Library]).Single()));
        using var session = Gpib(16);

        Assert.Equal("a\nb"u8, session.QueryData("BLOCK?", Needs.Cancel).Bytes.Span);
        Assert.Contains("holds its lock", Failure(() => Gpib(16)));
        Assert.Contains("0xBFFF0011 No such resource", Failure(() => Gpib(9)));
        Assert.Contains(
            "no answer",
            Failure(() => session.Query("SILENT?", TimeSpan.FromMilliseconds(50), Needs.Cancel))
        );
        Abort(session);
        Assert.Equal("2", session.Query("CLEARS?", Needs.Cancel));
    }

    [Fact]
    public void Loading_the_vendors_library_does_not_count_as_opening()
    {
        var visa = new Mock<IVendorVisa> { DefaultValue = DefaultValue.Mock };
        IVendorVisa Slowly()
        {
            Thread.Sleep(2500);
            return visa.Object;
        }

        Open("GPIB0::16::INSTR", Slowly, TimeSpan.FromMilliseconds(400)).Dispose();

        visa.Verify(mock => mock.Open("GPIB0::16::INSTR", It.IsInRange(100, 400, Moq.Range.Inclusive)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_read_that_cannot_be_interrupted_is_ended_by_closing_or_else_the_lock_is_warned_of(bool closes)
    {
        var closed = new TaskCompletionSource();
        var (visa, stuck, fresh) = (new Mock<IVendorVisa>(), new Mock<IVendorSession>(), new Mock<IVendorSession>());
        visa.SetupSequence(mock => mock.Open(It.IsAny<string>(), It.IsAny<int>()))
            .Returns(stuck.Object)
            .Returns(fresh.Object);
        stuck.Setup(mock => mock.Read(It.IsAny<byte[]>(), It.IsAny<int>())).Callback(() => closed.Task.Wait());
        stuck.Setup(mock => mock.Dispose()).Callback(closes ? closed.SetResult : closed.Task.Wait);
        var warnings = new List<string>();

        using (var session = Open("GPIB0::16::INSTR", () => visa.Object, warn: warnings.Add))
        {
            Abort(session);
            if (closes)
            {
                session.Write("ABOR", Needs.Cancel);
            }
        }

        closed.TrySetResult();
        fresh.Verify(
            mock => mock.Write(Encoding.ASCII.GetBytes("ABOR\n"), It.IsAny<int>()),
            Times.Exactly(closes ? 1 : 0)
        );
        Assert.Equal(!closes, warnings.Exists(warning => warning.Contains("its lock may be held")));
    }

    private static void Abort(ScpiSession session)
    {
        using var abort = new CancellationTokenSource(200);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            session.Query("SILENT?", TimeSpan.FromHours(1), abort.Token)
        );
    }

    private static string Failure(Func<object> act) => Assert.Throws<InstrumentException>(act).Message;

    private static SimulatorServer Serve(params string[] settings) => new(SimulatorOptions.Parse(settings));

    private static int PortOf(SimulatorServer server) => ResourceName.Parse(server.Resource).Port;

    private static ScpiSession Open(
        string address,
        Func<IVendorVisa> load,
        TimeSpan? timeout = null,
        Action<string>? warn = null
    )
    {
        var links = new LinkOptions(
            new ScpiLog(TimeProvider.System),
            (name, deadline) => new VendorTransport(name, load, deadline),
            timeout
        );
        return ScpiSession.Open("vna", ResourceName.Parse(address), links with { Warn = warn }, Needs.Cancel);
    }

    private Outcome Through(string visa, string typed, params string[] arguments)
    {
        var start = Process([.. arguments, "--visa", visa]);
        start.Environment[VisaLibrary.PathVariable] = visa == "native" ? Library : In("none");
        start.Environment[VendorAssemblies.FolderVariable] = Assemblies;
        return Needs.Run(start, typed);
    }

    private string Build()
    {
        Needs
            .Run(
                Needs.Program("gcc"),
                "-shared",
                "-fPIC",
                "-Wall",
                "-Werror",
                "-o",
                In("libvisa.so"),
                Needs.InRepo("tests/StandIns/visa.c")
            )
            .Ok();
        return In("libvisa.so");
    }
}
