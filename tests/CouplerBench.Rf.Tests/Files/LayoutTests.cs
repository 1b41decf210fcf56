using System.Text;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Tests.Files;

public class LayoutTests
{
    public static TheoryData<string> Layouts => [.. Exports.ByName.Keys];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Each_layout_gives_the_same_sweep(string name)
    {
        var network = Read.Text(Exports.ByName[name], name);

        Assert.Equal(Exports.Hz, network.FrequencyHz);
        Assert.Equal(Exports.Db, network.Db("S21"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_failing_cases_read_as_their_index_says()
    {
        foreach (var (name, expected) in Needs.SharedJson("cases/files/index.json").AsObject())
        {
            Network? network = null;
            var refusal = Record.Exception(() => network = DataFile.Read(Needs.Shared($"cases/files/{name}")));
            if (expected!["db"] is null)
            {
                string said =
                    expected.Text("refused_naming") is null && network is not null
                        ? network.Said()
                        : Assert.IsType<InputException>(refusal).Message.Split(name)[1];
                Assert.Contains(expected.Text("refused_naming") ?? expected.Text("refused_or_warned_naming")!, said);
                continue;
            }

            Assert.Null(refusal);
            Assert.Equal(expected.Numbers("frequency_hz"), network!.FrequencyHz);
            Assert.Equal(expected["db"]!.AsObject().Count, network.Parameters.Count);
            Assert.All(
                expected["db"]!.AsObject(),
                db => Assert.Equal(expected["db"].Numbers(db.Key), network.Db(db.Key), (a, b) => Math.Abs(a - b) < 1e-3)
            );
        }
    }

    [Fact]
    public void A_workbook_that_another_program_wrote_is_read_from_its_sheet_of_frequencies()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.xlsx");
        const string Script = """
            import openpyxl, sys
            book = openpyxl.Workbook()
            book.active.append(["Tested on Monday"])
            sheet = book.create_sheet("Data")
            for row in [["Unit 7"], [], ["Frequency (MHz)", "S21 (dB)"], [100, -20], [200, "-40"], [300, -60.0]]:
                sheet.append(row)
            book.save(sys.argv[1])
            """;
        Needs.Run(Needs.Python("openpyxl"), "-c", Script, path).Ok();

        var network = DataFile.Read(path);
        File.Delete(path);

        Assert.Equal(Exports.Hz, network.FrequencyHz);
        Assert.Equal(Exports.Db, network.Db("S21"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Contains("\"Sheet\" has no column of frequencies", network.Said());
    }

    [Fact]
    public void A_Smith_chart_in_ohms_becomes_a_reflection() =>
        Assert.Equal(
            0.2,
            Read.Text("Freq(Hz),S11 Smith Real(Ohm),S11 Smith Imag(Ohm)\n1e8,75,0\n").Parameters[new(1, 1)][0].Real,
            12
        );

    [Theory]
    [InlineData("a.csv", "Freq (MHz),Level (dB)\n100,-30\n", "taken to be S21")]
    [InlineData("a.csv", "Freq (MHz),Gain (dB)\n100,12\n", "which is gain")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB),Temperature\n100,-30,23\n", "\"Temperature\"")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\n100,-30\n# 150,-3\n200,-31\n", "Line 3 holds numbers")]
    [InlineData("a.s1p", "! PortZ Port1:75+j0\n# MHz S DB R 50\n100 -30 0\n", "75")]
    [InlineData("a.s1p", "# Hz S DB R 50\n1.5 -30 0\n2.5 -30 0\n", "look like GHz")]
    [InlineData("a.s2p", "# MHz S DB R 50\n1 -9 0 -9 0 -3 0 -4 0\n2 -8 0 -8 0 -3 0 -4 0\n", "S21 is a copy of S11")]
    public void What_was_assumed_or_left_out_is_said(string name, string text, string said) =>
        Assert.Contains(said, Read.Text(text, name).Said());

    [Theory]
    [InlineData(
        "a.s2p",
        "!Correction: Sdd11(Full 4 Port(1,2,3,4))\n# MHz S DB R 50\n100 -9 0 -1 0 -1 0 -9 0\n",
        "mixed-mode"
    )]
    [InlineData("a.csv", "Freq [GHz],\"dB(St(Diff1,Diff1)) []\"\n1,-20\n", "mixed-mode")]
    [InlineData("a.csv", "Frequency,Formatted Data,Formatted Data\n1e8,12,0\n2e8,13,0\n", "gain")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB)\n\"#DIV/0!\",-30\n200,-31\n", "a.csv:2")]
    [InlineData("a.csv", "Freq (MHz),S21 (dB),S11 (dB)\n,-30,-9\n200,-31,-9\n", "a.csv:2: a cell of this row is empty")]
    [InlineData("a.csv", "Freq (MHz);S21 (dB)\n900;-30.5\n1,200;-31.5\n1,300.5;-32.5\n", "decimals or thousands")]
    [InlineData(
        "a.cti",
        "CITIFILE A.01.01\nVAR FREQ MAG 2\nDATA S21 RI\nSEG_LIST_BEGIN\nSEG 1 2 2\nSEG_LIST_END\nBEGIN\n1,0\n",
        "cut short"
    )]
    [InlineData("a.csv", "", "empty")]
    public void A_refusal_names_the_true_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read.Text(text, name)).Message);

    [Theory]
    [InlineData("1 2 3 4 5 6 7 8 9 ", "longer than 1 MB")]
    [InlineData("2026-01-05 12:00:01 INFO the pump started\n", "not a sweep")]
    public void A_long_file_that_is_no_sweep_is_refused_from_its_start(string repeated, string cause)
    {
        using var content = new MemoryStream(
            Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(repeated, 400_000)))
        );

        Assert.Contains(cause, Assert.Throws<InputException>(() => DataFile.Read(content, "a.csv")).Message);
        Assert.InRange(content.Position, 0, 3 << 20);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    [Trait("Speed", "slow")]
    public void Damage_yields_only_our_own_error(string name) =>
        Mutations.Survive(
            Exports.ByName[name],
            mutated => Assert.NotEmpty(Read.Text(mutated, name).FrequencyHz),
            rounds: 600
        );

    /// <summary>These edits leave every digit as it was, so a sweep that comes out otherwise was misread.</summary>
    [Theory]
    [MemberData(nameof(Layouts))]
    public void Text_put_anywhere_changes_no_number_without_a_message(string name)
    {
        string[] scraps =
        [
            "Band 2",
            "\"",
            "note,\"a\nb\"",
            "#",
            "!",
            "END",
            "BEGIN",
            "---",
            "",
            "Frequency",
            "x,y",
            "n/a",
            "dB",
        ];
        string[] lines = Exports.ByName[name].Split('\n');
        string said = Read.Text(Exports.ByName[name], name).Said();
        var edits =
            from scrap in scraps
            from at in Enumerable.Range(0, lines.Length)
            from edit in new[] { $"{scrap}\n{lines[at]}", $"{scrap} {lines[at]}", $"{lines[at]} {scrap}" }
            select string.Join('\n', [.. lines[..at], edit, .. lines[(at + 1)..]]);
        foreach (string text in edits)
        {
            Network? network = null;
            Assert.True(Record.Exception(() => network = Read.Text(text, name)) is null or InputException, text);
            bool Same() =>
                network.FrequencyHz.SequenceEqual(Exports.Hz)
                && network.Parameters.ContainsKey(new(2, 1))
                && network.Db("S21").Zip(Exports.Db).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9);
            Assert.True(network is null || Same() || network.Said() != said, text);
        }
    }
}
