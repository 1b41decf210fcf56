using System.Xml.Linq;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Reporting;

public class CalculatorTests : Sandbox
{
    [Theory]
    [InlineData("--directivity 25 --vswr 1.5 --power 100")]
    [InlineData("--directivity 25db --return-loss -13.9794000867 --power 50dBm")]
    [InlineData("--directivity 25 --return-loss 13.9794000867 --power 0.1kW")]
    [InlineData("--isolation 55 --coupling 30 --rho 0,2")]
    [InlineData("--directivity 25 --reflected 4000mW --impedance 75")]
    public void However_it_is_asked_the_first_example_comes_out(string options)
    {
        var answer = Errors(options).Json;

        Assert.Equal(
            (97.763, 6.566),
            (Math.Round(answer["forward_w"].Number("min"), 3), Math.Round(answer["reflected_w"].Number("max"), 3))
        );
        Assert.Equal(-2.237, answer["forward_error_percent"].Number("min"), 3);
    }

    [Fact]
    public void The_working_has_every_step_and_the_notes_numbers()
    {
        string text = Cb("errors", "--directivity", "25", "--steps", "--coupling", "30").Ok().Output;

        Assert.All(
            "1a 1b 1c 1d 1e 1f 1g 1h 2a 2b 2c 2d 2e 2f 2g 3a 3b 3c".Split(' '),
            step => Assert.Contains($"\n{step}  ", text)
        );
        const string Printed =
            "3.976 V|14.142 V|10.166 V|18.118 V|2.067 W|6.566 W|-48 %|+64 %|"
            + "0.795 V|70.711 V|69.915 V|71.506 V|97.763 W|102.262 W|-2.2 %|+2.3 %|"
            + "0.142|0.259|1.33|1.70|-16.9 dB|-11.7 dB|100.000 mW|4.000 mW";
        Assert.All(Printed.Split('|'), number => Assert.Contains(number, text));
    }

    [Fact]
    public void Several_directivities_stand_side_by_side()
    {
        Assert.Matches("1.33 to 1.70.*1.47 to 1.53", Cb("errors", "--directivity", "25", "40").Ok().Output);
        Assert.Equal([25, 40], Errors("--directivity 25,40").Lines.Select(line => line.Number("directivity_db")));
    }

    [Fact]
    public void The_open_questions_are_answered()
    {
        var answer = Errors("--directivity 20 --reading 1.5 --alarm 1.5").Json;

        // Rho is (0.2 − 0.1) / 1.02 at the least, and (0.2 + 0.1) / 0.98 at the most.
        Assert.Equal(
            (1.2174, 1.8824),
            (Math.Round(answer["true_vswr"].Number("min"), 4), Math.Round(answer.Number("missed_alarm_up_to_vswr"), 4))
        );
        Assert.Equal(40.21, Errors("--within 10% --vswr 1.5").Json.Number("required_directivity_db"), 2);
    }

    [Theory]
    [InlineData("--directivity 10 --vswr 1.5", "return_loss_db", "min")]
    [InlineData("--directivity 3 --rho 0.9", "vswr", "max")]
    [InlineData("--directivity 0 --rho 1", "rho", "max")]
    [InlineData("--directivity 25 --vswr 1", "reflected_error_percent", "max")]
    public void What_has_no_bound_is_null_or_a_word_and_never_NaN(string options, string quantity, string end)
    {
        Assert.Null(Errors(options).Json[quantity]![end]);
        Assert.DoesNotMatch("NaN|Infinity", Cb(["errors", "--steps", .. options.Split(' ')]).Ok().Output);
    }

    [Theory]
    [InlineData("--directivity 25 --vswr 0.9", "cannot be below 1")]
    [InlineData("--directivity 25 --power -1", "zero or negative")]
    [InlineData("--directivity NaN", "not a number")]
    [InlineData("--directivity 25,5", "one value or two")]
    [InlineData("--directivity 25 --reflected 200", "cannot be above 100")]
    [InlineData("--directivity 25 --vswr 2 --rho 0.1", "load once")]
    [InlineData("--isolation 55", "needs the coupling")]
    [InlineData("--vswr 2", "Give the directivity")]
    public void Impossible_input_exits_2_with_the_reason(string options, string reason) =>
        Errors(options).Refuses(reason);

    [Fact]
    public void A_stored_run_gives_its_directivity()
    {
        Test(Samples.Dual, ["ideal=true", "directivity=40"]).Ok();

        Assert.Equal(4.41, Errors("--run last").Json["reflected_w"].Number("max"), 6);
    }

    [Fact]
    public void The_charts_are_tables_CSV_and_SVG()
    {
        // Bird's own calculator gives −20.828 dB and 99.174 % for VSWR 1.2.
        Assert.Matches(@"1.20 +-20.83 +0.091 +0.826 +99.174", Cb("chart", "vswr").Ok().Output);
        Cb("chart", "directivity", "--directivity", "25", "40", "--vswr", "1.5", "--out", In("a.csv")).Ok();
        Cb("chart", "vswr", "--out", In("a.svg")).Ok();

        Assert.Equal(
            [1.33, 1.47],
            File.ReadLines(In("a.csv")).Skip(1).Select(line => Math.Round(double.Parse(line.Split(',')[3]), 2))
        );
        Assert.Contains("Return loss, dB", XDocument.Load(In("a.svg")).Root!.Value);
        Cb("chart", "vswr", "--out", In("a.svg")).Refuses("exists");
    }

    private Outcome Errors(string options) => Cb(["errors", "--json", .. options.Split(' ')]);
}
