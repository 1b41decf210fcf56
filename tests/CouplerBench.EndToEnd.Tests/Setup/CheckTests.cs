using System.Text;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Sequences;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Input;

namespace CouplerBench.EndToEnd.Tests.Setup;

public class CheckTests : Sandbox
{
    [Fact]
    public void The_shared_examples_parse_as_written() =>
        Cb(
                "check",
                Needs.Shared("examples/two-port.yaml"),
                Needs.Shared("examples/four-port.yaml"),
                Needs.Shared("examples/bench.yaml"),
                "--bench",
                Needs.Shared("examples/bench.yaml")
            )
            .Ok();

    [Fact]
    public void All_problems_are_listed_at_once_with_their_lines()
    {
        string path = Write(
            """
            sweep: { start: 100, stop: 1 GHz, points: 11 }
            colour: red
            steps:
              - connect: { P1: vna1, P4: vna2 }
              - measure: isolation
              - run: rm
            limits:
              - { quantity: directivty, min: 25 dB }
            """
        );

        Cb("check", path)
            .Refuses(
                $"{path}:1: \"100\" has no unit",
                $"{path}:2: unknown key \"colour\"",
                $"{path}:6: unknown step \"run\"",
                $"{path}:8: unknown quantity \"directivty\". Did you mean \"directivity\"?"
            );
    }

    [Theory]
    [InlineData("measure: isolation", "measure: coupling", "cannot reach coupling")]
    [InlineData(
        "measure: isolation",
        "measure: [isolation, insertion-loss]",
        "no hook-up in this sequence reaches insertion-loss"
    )]
    [InlineData("quantity: directivity", "quantity: directivity, port: P3", "nothing measures directivity at P3")]
    [InlineData("quantity: directivity", "quantity: tracking, port: P3", "has no port")]
    [InlineData("min: 25 dB", "min: 25 dB, to: 2 GHz", "not covered by the sweep")]
    [InlineData("min: 25 dB", "min: 25 dB, from: 101 MHz, to: 102 MHz", "holds no point")]
    [InlineData("directivity, min: 25 dB", "coupling-flatness, max: 1 dB, to: 105 MHz", "needs two points")]
    [InlineData("min: 25 dB", "min: 25 dB, max: 20 dB", "nothing could pass")]
    [InlineData("min: 25 dB", "min: ", "has no value")]
    [InlineData("min: 25 dB", "min: -25 dB", "out of range")]
    [InlineData("min: 25 dB", "min: 25 dB, MIN: 3 dB", "given twice")]
    [InlineData("min: 25 dB", "min: 1,500 dB", "ambiguous")]
    [InlineData("P4: vna2, P2", "P4: vna1, P2", "on 2 ports at once")]
    [InlineData("P4: vna2, P2", "P4: vna 2, P2", "neither an analyzer port")]
    [InlineData("stop: 1 GHz", "stop: 1 MHz", "impossible")]
    [InlineData("part: C30", "calibration: { recall: \"a';*RST\" }", "may hold only")]
    [InlineData("part: C30", "finally: [{ measure: coupling }]", "takes only send")]
    [InlineData("part: C30", "finally: [{ send: \"A\\nB\" }]", "one line of plain ASCII")]
    [InlineData("part: C30", "serial-pattern: \"(\"", "regular expression")]
    public void What_could_not_be_measured_or_judged_is_refused(string good, string bad, string cause) =>
        Cb("check", Write(Samples.TwoPort().Replace(good, bad))).Refuses(cause);

    [Fact]
    public void However_a_sequence_was_saved_it_means_the_same()
    {
        string text = Samples.TwoPort(more: "name: Müller °C");
        byte[][] forms =
        [
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.Latin1.GetBytes(text.Replace("\n", "\r")),
            Encoding.UTF8.GetBytes(
                "\uFEFF"
                    + text.Replace("\n", " \r\n")
                        .Replace("100 MHz", "0.1ghz")
                        .Replace("measure", "Measure")
                        .Replace("vna", "VNA")
            ),
        ];

        Assert.All(
            forms,
            form =>
            {
                File.WriteAllBytes(In("a.yaml"), form);
                var sequence = SequenceFile.Read(In("a.yaml"));
                Assert.Equal(("Müller °C", Parse(text).Sweep), (sequence.Name, sequence.Sweep));
                Assert.Equal(Parse(text).Hookups, sequence.Hookups);
            }
        );
    }

    [Theory]
    [InlineData(1251, "Ответвитель")]
    [InlineData(932, "方向性結合器")]
    [InlineData(936, "定向耦合器")]
    [InlineData(1250, "Łódź")]
    public void Another_code_page_is_refused_in_a_value_and_harmless_in_a_comment(int codePage, string words)
    {
        Sequence Read(string line)
        {
            File.WriteAllBytes(
                In("a.yaml"),
                CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(Samples.TwoPort(more: line))
            );
            return SequenceFile.Read(In("a.yaml"));
        }

        Assert.Contains(
            "a.yaml:10: this text is in a code page",
            Assert.Throws<InputException>(() => Read($"name: {words}")).Message
        );
        Assert.Equal("A", Read($"name: A # {words}").Name);
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        string aliases =
            "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
            + string.Concat(
                Enumerable
                    .Range(1, 9)
                    .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n")
            );

        Cb("check", Write(aliases)).Refuses("limit of 100000 values");
        Cb("check", Write(new string('[', 100_000))).Refuses("limit of 32 levels");
        Cb("check", Write(string.Concat(Enumerable.Range(0, 40).Select(depth => $"{new string(' ', depth)}a:\n"))))
            .Refuses("limit of 32 levels");
        Cb("check", Write(new string('#', 2 << 20))).Refuses("limit of 1 MB");
    }

    [Fact]
    public void A_characterised_load_cannot_be_on_two_ports()
    {
        Write("# GHz S DB R 50\n0.01 -30 0\n2 -30 0\n", "a.s1p");

        Cb("check", Samples.Dual, "--bench", Write("loads: { load: { data: a.s1p } }"))
            .Refuses("cannot be on 2 ports at once");
    }

    [Theory]
    [InlineData("central: postgresql://user:hunter2@127.0.0.1/db")]
    [InlineData("central: postgresql://user@127.0.0.1/db;password=hunter2")]
    [InlineData("database: postgresql://user:hunter2@127.0.0.1/db")]
    [InlineData("station: a # central: postgresql://user:hunter2@127.0.0.1/db")]
    public void A_password_never_gets_into_a_bench_file(string text)
    {
        var outcome = Cb("check", Write(text));

        outcome.Refuses("no password");
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    [Fact]
    public void A_mutated_driver_yields_only_our_own_error() =>
        Mutations.Survive(
            DriverCatalog.Named("librevna").Source.Text,
            text => Assert.NotNull(DriverFile.Parse(new SourceText("a", text)).Name)
        );

    [Theory]
    [InlineData("\"FORM:BORD SWAP\"", "\"*RST\"", "destroys the user's calibration")]
    [InlineData("SENS1:SWE:MODE SING, \"*OPC?\"", "SENS1:SWE:MODE SING", "must end with a query")]
    [InlineData("STAR {value}", "STAR {valeu}", "unknown placeholder")]
    public void An_unsafe_driver_is_refused(string good, string bad, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    DriverFile.Parse(
                        new SourceText("a", DriverCatalog.Named("keysight-pna").Source.Text.Replace(good, bad))
                    )
                )
                .Message
        );

    private static Sequence Parse(string text) => SequenceFile.Parse(new SourceText("a.yaml", text));
}
