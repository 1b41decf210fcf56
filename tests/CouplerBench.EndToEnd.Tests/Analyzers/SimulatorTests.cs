using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

public class SimulatorTests : Sandbox
{
    private const string Script = "tests/CouplerBench.EndToEnd.Tests/Analyzers/sweep_with_pyvisa.py";

    private const string Sweep = "CALC1:PAR:EXT 'a','S31';SEL 'a';:SENS1:SWE:POIN 3;MODE SING;*OPC?";

    [Fact]
    public void Long_short_and_relative_headers_are_one_command() =>
        Assert.Equal(
            ["+1.00000000000E+008;+2.00000000000E+008;11"],
            Say("Sense1:Frequency:Start 100 MHz;stop 2e8;:swe:poin 11", "SENS:FREQ:STAR?;STOP?;:SENSE:SWEEP:POINTS?")
        );

    [Theory]
    [InlineData("keysight-pna", "SENS1:FREQU:STAR 1", "-113")]
    [InlineData("keysight-pna", "CALC1:PAR:EXT 'a','s21'", "-224")]
    [InlineData("keysight-pna", "CALC1:PAR:EXT 'CH1_S11_1','S21'", "104")]
    [InlineData("keysight-ena", "TRIG:SING", "-211")]
    [InlineData("keysight-ena", "FORM:DATA REAL,64", "-108")]
    [InlineData("rohde-schwarz", "FORM:BORD SWAP", "-113")]
    [InlineData("siglent-sna", "SENS1:SWE:GRO:COUN 2", "-113")]
    [InlineData("keysight-fieldfox", "INST 'na'", "-224")]
    public void Each_family_refuses_what_its_analyzers_do(string model, string command, string code) =>
        Assert.StartsWith(code + ",", Cb("scpi", "sim", "--sim", $"model={model}", command, "SYST:ERR?").Ok().Output);

    [Fact]
    public void Data_is_stale_until_the_sweep_ends()
    {
        string[] replies = Cb(
                "scpi",
                "sim",
                "--sim",
                "ideal=true",
                "--sim",
                "sweep-time=0.2s",
                Sweep,
                "SIM:CONN vna2,vna1,vna3,vna4",
                "SENS1:SWE:MODE SING;:CALC1:DATA? SDATA;*WAI;:CALC1:DATA? SDATA"
            )
            .Ok()
            .Output.Split('\n')[1]
            .Split(';');
        static double Db(string reply) =>
            10 * Math.Log10(reply.Split(',').Take(2).Sum(part => Math.Pow(double.Parse(part), 2)));

        Assert.Equal([-30, -58], replies.Select(reply => Math.Round(Db(reply), 6)));
    }

    [Fact]
    public void Noise_follows_the_IF_bandwidth()
    {
        double Power(string bandwidth) =>
            Say($"OUTP OFF;:SENS1:BWID {bandwidth}", Sweep.Replace("POIN 3", "POIN 2001"), "CALC1:DATA? SDATA")[1]
                .Split(',')
                .Sum(part => Math.Pow(double.Parse(part), 2)) / 2001;

        Assert.Equal(-110, 10 * Math.Log10(Power("1e3")), 0.5);
        Assert.Equal(-130, 10 * Math.Log10(Power("10")), 0.5);
    }

    [Fact]
    public void A_load_adds_its_reflection_as_the_closed_form_says()
    {
        // With the coupler's own leakage out of the way, isolation is the load's wave through the main line and the
        // coupling.
        Write("# GHz S MA R 50\n0.01 0.1 0\n2 0.1 0\n", "a.s1p");
        string sequence = Write(Samples.TwoPort().Replace("P4: vna2, P2: load", "P4: vna2, P2: poor"));

        var run = Test(
            sequence,
            ["ideal=true", "directivity=100"],
            "--bench",
            Write("loads: { poor: { data: a.s1p } }")
        ).Json;

        Assert.All(run.Values("directivity"), db => Assert.Equal(20 + 0.104, db, 0.03));
    }

    [Theory]
    [InlineData("socket")]
    [InlineData("vxi11")]
    public void PyVISA_and_lxi_can_talk_to_it(string link)
    {
        var (python, lxi) = (Needs.Python("pyvisa_py"), Needs.Program("lxi"));
        using var server = Serve(link);
        string[] raw = link == "socket" ? ["--raw", "--port", server.Resource.Split("::")[2]] : [];

        var peer = Needs
            .Run(python, Needs.InRepo(Script), server.Resource)
            .Ok()
            .Json;

        Assert.Equal(Enumerable.Repeat(-30.0, 1601), peer.Numbers("db").Select(db => Math.Round(db, 6)));
        Assert.Equal("+0,\"No error\"", peer.Text("error"));
        Assert.StartsWith(
            "Keysight Technologies,N5242A",
            Needs.Run(lxi, ["scpi", "--address", "127.0.0.1", .. raw, "*IDN?"]).Ok().Output
        );
        Cb("scpi", server.Resource, "*IDN?").Ok();
    }

    private static SimulatorServer Serve(string link)
    {
        try
        {
            return new SimulatorServer(SimulatorOptions.Parse([$"link={link}", "ideal=true"]), portmapperPort: 111);
        }
        catch (InputException)
        {
            Needs.That(false, "the right to listen on port 111");
            throw;
        }
    }

    private string[] Say(params string[] commands) =>
        Cb(["scpi", "sim", "--sim", "sweep-time=0s", .. commands])
            .Ok()
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
