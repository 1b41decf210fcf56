using System.Globalization;
using System.Numerics;
using System.Text;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Tests.Files;

public class DataFileTests
{
    private const string TwoPoints =
        "! °C\n# MHz S DB R 50\n100 -20.5 0 -30.25 10 -31 0 -22 0\n200 -20 0 -30.5 20 -31 0 -22 0\n";

    private static readonly SParameter S21 = new(2, 1);

    [Fact]
    public void The_public_files_are_read_or_refused_as_their_index_says()
    {
        foreach (var entry in Needs.SharedJson("formats/index.json").All("files"))
        {
            string name = entry.Text("file")!;
            string? refusal = Record.Exception(() => DataFile.Read(Needs.Shared($"formats/{name}"))) is { } error
                ? Assert.IsType<InputException>(error).Message
                : null;
            string? expected =
                name.Contains("-h-") ? "H parameters"
                : name.Contains("mixed-mode") ? "mixed-mode"
                : entry.Text("status") == "invalid" ? name
                : null;

            Assert.True(expected is null ? refusal is null : refusal?.Contains(expected) == true, $"{name}: {refusal}");
        }
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void Scikit_rf_reads_the_same_values()
    {
        var peer = Needs
            .Run(
                Needs.ScikitRf(),
                Needs.InRepo("tests/CouplerBench.Rf.Tests/Files/read_with_skrf.py"),
                Needs.Shared("formats"),
                Needs.Shared("couplers")
            )
            .Ok()
            .Lines;

        Assert.InRange(peer.Count, 20, 100);
        foreach (var file in peer)
        {
            var network = DataFile.Read(file.Text("file")!);
            Assert.Equal(file.Numbers("hz"), network.FrequencyHz, (a, b) => Math.Abs(a - b) <= 1e-12 * a);
            foreach (var entry in file.All("s"))
            {
                var theirs = entry.Numbers("re").Zip(entry.Numbers("im"), (re, im) => new Complex(re, im));
                var ours =
                    network.Parameters.GetValueOrDefault(new((int)entry.Number("to"), (int)entry.Number("from")))
                    ?? new Complex[network.FrequencyHz.Length];
                Assert.True(
                    theirs.Zip(ours).All(pair => (pair.First - pair.Second).Magnitude < 1e-9),
                    $"{file["file"]} S{entry["to"]}{entry["from"]}"
                );
            }
        }
    }

    [Theory]
    [InlineData("v2-lower.ts", "v2-full.ts")]
    [InlineData("v21-lower.ts", "v2-full.ts")]
    public void A_triangle_gives_the_full_matrix(string triangle, string full) =>
        Assert.All(
            DataFile.Read(Needs.Shared($"formats/{full}")).Parameters,
            parameter =>
                Assert.Equal(
                    parameter.Value[0],
                    DataFile.Read(Needs.Shared($"formats/{triangle}")).Parameters[parameter.Key][0]
                )
        );

    [Theory]
    [InlineData("# MHz Z RI R 50\n1 3 0\n", 0.5)]
    [InlineData("# MHz Y RI R 50\n1 3 0\n", -0.5)]
    [InlineData(
        "[Version] 2.0\n# MHz Z RI R 50\n[Number of Ports] 1\n[Number of Frequencies] 1\n[Network "
            + "Data]\n1 150 0\n[End]\n",
        0.5
    )]
    public void Impedance_and_admittance_become_reflection(string text, double rho) =>
        Assert.Equal(rho, Read.Text(text, "a.s1p").Parameters[new(1, 1)][0].Real, 12);

    [Fact]
    public void Both_two_port_orders_are_told_apart() =>
        Assert.Equal(
            3.57,
            DataFile.Read(Needs.Shared("formats/v21-order-12_21.ts")).Parameters[new(1, 2)][0].Magnitude,
            9
        );

    [Theory]
    [InlineData(
        "!CSV A.01.01\n!Keysight Technologies,N5242A\nBEGIN "
            + "CH1_DATA\nFreq(Hz),S21(DB),S21(DEG)\n100000000,-30.25,10\n200000000,-30.5,20\nEND\n"
    )]
    [InlineData(
        "\"# Channel 1\"\n\"# Trace 1\"\nFrequency, Formatted Data, Formatted Data\n+1.0E+008, -3.025E+001, "
            + "+0.0E+000\n+2.0E+008, -3.05E+001, +0.0E+000\n"
    )]
    [InlineData(
        "! FILETYPE CSV\n! DATA Freq,S21\n! FREQ UNIT Hz\n! DATA UNIT "
            + "dB\nBEGIN\n100000000,-30.25\n200000000,-30.5\nEND\n"
    )]
    [InlineData(
        "# Version 1.00\n#\nfreq[Hz];db:Trc1_S21;ang:Trc1_S21;\n1.0E+008;-3.025E+001;10;\n2.0E+008;-3.05E+001;20;\n"
    )]
    [InlineData(
        "Meas Type,S21\nFormat,Log Mag\nFrequency,Formatted Data,Formatted "
            + "Data\n100000000,-30.25,0\n200000000,-30.5,0\n"
    )]
    [InlineData("Coupler 7\n\nFrequency (MHz);Coupling (dB)\n100;30,25\n;\n200;30,5\n")]
    [InlineData("0.1GHz\t-30.25db\n200 mhz\t-30.5 dB\n")]
    [InlineData("Unit,Frequency (MHz),S21 (dB),Remark\nA,100,-30.25,\nA,200,-30.5,\"fine, thanks\"\n")]
    [InlineData("Frequency,S21\nMHz,dB\n100,-30.25\n200,-30.5\n")]
    [InlineData("Frequency (MHz)  S21 (dB)\n100  -30.25\n200  -30.5\n")]
    [InlineData(
        "Coupler 0.1-0.2 GHz, S11 calibrated\nFrequency (MHz),S21 (dB)\n# unit 7\n100,\u201330.25\n200,-30.5\n"
    )]
    public void Vendors_exports_and_tables_give_the_same_sweep(string text)
    {
        var network = Read.Text(text, "a.csv");

        Assert.Equal([1e8, 2e8], network.FrequencyHz);
        Assert.Equal(
            [-30.25, -30.5],
            network.Parameters[S21].Select(value => Math.Round(20 * Math.Log10(value.Magnitude), 9))
        );
    }

    [Fact]
    public void However_a_file_was_saved_it_reads_the_same_in_any_culture()
    {
        byte[][] forms =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(TwoPoints)],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(TwoPoints)],
            Encoding.BigEndianUnicode.GetBytes(TwoPoints),
            Encoding.Latin1.GetBytes(TwoPoints),
            .. new[]
            {
                TwoPoints.Replace("\n", "\r"),
                TwoPoints.Replace("\n", " \r\n\r\n"),
                TwoPoints.ToLowerInvariant(),
                TwoPoints.Replace('.', ','),
            }.Select(Encoding.UTF8.GetBytes),
        ];
        var clean = Read.Text(TwoPoints, "a.s2p").Parameters[S21];

        CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
        Assert.All(forms, form => Assert.Equal(clean, DataFile.Parse(form, "A.S2P").Parameters[S21]));
    }

    [Theory]
    [InlineData("a.csv", "Frequency,S21 (dB)\n100,-30\n", "has no unit")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\nn/a,-30\n200,-31\n", "a.csv:2: \"n/a\" is not a number")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\n100,NaN\n200,-31\n", "a.csv:2: \"NaN\" is not a number")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\n100,-30\n#REF!,-9\n200,-31\n", "a.csv:3: \"#REF!\" is not a number")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\nNaN,NaN\n200,-31\n", "a.csv:2")]
    [InlineData(
        "a.csv",
        "Freq (MHz),S21 (dB),S11 (dB)\n100,,-20\n200,-31,-20\n",
        "a.csv:2: a cell of this row is empty"
    )]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\n100,-30,25\n200,-31,5\n", "decimal commas")]
    [InlineData("a.csv", "Freq (MHz);S21 (dB)\n1.000;-30,25\n", "may mark decimals or thousands")]
    [InlineData("a.csv", "BEGIN CH1_DATA\nFreq(Hz),S21(DB)\n100,-30\n200,-2", "cut short")]
    [InlineData("a.s2p", "# MHz G RI R 50\n1 0 0 0 0 0 0 0 0\n", "G parameters")]
    [InlineData("a.s2p", "# MHz S RI R 50\n1 0 0 1 0 1 0 0\n", "a.s2p:2")]
    [InlineData("a.s2p", "# MHz S RI R 50\n1 0 0 9.91E37 0 1 0 0 0\n", "no usable value")]
    [InlineData("a.s99p", "# MHz S RI R 50\n1 0 0\n", "32")]
    public void What_cannot_be_known_is_refused_with_its_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read.Text(text, name)).Message);

    [Fact]
    public void A_last_row_that_is_skipped_is_warned_of() =>
        Assert.Contains(
            "Line 3",
            Assert.Single(Read.Text("Freq (MHz),S21 (dB)\n100,-30\nMean,-30\n", "a.csv").Warnings)
        );

    [Theory]
    [InlineData("RI", "0 0")]
    [InlineData("DB", "-200 0")]
    public void A_placeholder_is_not_a_measurement(string format, string pair) =>
        Assert.DoesNotContain(
            S21,
            Read.Text($"# MHz S {format} R 50\n1 -0.1 0 {pair} {pair} -0.1 0\n", "a.s2p").Parameters.Keys
        );

    [Theory]
    [InlineData("-20 0 -30 0 0 0 0 0", "S11 S21")]
    [InlineData("-20 0 0 0 0 0 -20 0", "S11 S21 S12 S22")]
    public void Zero_decibels_are_a_placeholder_once_a_reflection_has_them(string row, string measured) =>
        Assert.Equal(measured, string.Join(' ', Read.Text($"# MHz S DB R 50\n1 {row}\n", "a.s2p").Parameters.Keys));

    [Fact]
    public void Writing_then_reading_changes_nothing()
    {
        var random = new Random(4);
        for (int round = 0; round < 100; round++)
        {
            var (ports, points) = (random.Next(1, 7), random.Next(1, 6));
            double[] axis = [.. Enumerable.Range(1, points).Select(i => (i + random.NextDouble()) * 1e8)];
            var parameters = Enumerable
                .Range(0, ports * ports)
                .Where(i => i == 0 || random.Next(5) > 0)
                .ToDictionary(
                    i => new SParameter((i / ports) + 1, (i % ports) + 1),
                    _ =>
                        Array.ConvertAll(
                            axis,
                            _ =>
                                Complex.FromPolarCoordinates(
                                    Math.Pow(10, -6 * random.NextDouble()),
                                    7 * random.NextDouble()
                                )
                        )
                );
            using var text = new StringWriter();
            TouchstoneWriter.Write(
                text,
                new Network(ports, axis, parameters, [.. Enumerable.Repeat(75.0, ports)]),
                ["a\n1 2 3"]
            );

            var read = Read.Text(text.ToString(), $"a.s{ports}p");

            Assert.Equal(axis, read.FrequencyHz);
            Assert.Equal(parameters, read.Parameters);
            Assert.All(read.ReferenceOhm, ohm => Assert.Equal(75, ohm));
        }
    }

    [Theory]
    [InlineData("a.s2p", TwoPoints)]
    [InlineData(
        "a.ts",
        "[Version] 2.1\n# GHz Z MA R 50\n[Number of Ports] 3\n[Number of Frequencies] 1\n[Reference] 50 "
            + "75\n50\n[Matrix Format] Lower\n[Network Data]\n1 50 0\n1 2 60 0\n3 4 5 6 70 0\n[End]\n"
    )]
    [InlineData(
        "a.csv",
        "! DATA Freq,S21\n! FREQ UNIT Hz\n! DATA UNIT dB\nBEGIN\n1,-30\n2,-31\nEND\nFreq "
            + "(Hz);re:S11;im:S11\n1;0,1;0,2\n2;0,1;0,3\n"
    )]
    [Trait("Speed", "slow")]
    public void Mutated_input_yields_only_our_own_error(string name, string text) =>
        Mutations.Survive(text, mutated => Assert.True(Read.Text(mutated, name).FrequencyHz.Length > 0));

    [Fact]
    public void Numbers_are_read_to_the_same_bits_as_the_runtime_reads_them()
    {
        var random = new Random(8);
        string Digits(int most) =>
            string.Concat(Enumerable.Range(0, random.Next(most + 1)).Select(_ => random.Next(10)));
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        for (int round = 0; round < 50_000; round++)
        {
            string word =
                $"{Any("", "-", "+")}{Digits(10)}{Any("", ".", ".")}{Digits(12)}{Any("", "e", "E-", "e+0", "E-00")}{Digits(2)}";
            bool valid =
                double.TryParse(word, CultureInfo.InvariantCulture, out double expected) && double.IsFinite(expected);
            var numbers = new List<double>();

            NumberRow.TryRead(Encoding.ASCII.GetBytes(word), numbers, out _);

            Assert.Equal(
                valid ? [BitConverter.DoubleToInt64Bits(expected)] : [],
                numbers.Select(BitConverter.DoubleToInt64Bits)
            );
        }
    }
}
