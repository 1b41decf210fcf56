using CouplerBench.EndToEnd.Tests.Storing;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests.Standings;

public class StageTests(Postgres postgres) : Sandbox, IClassFixture<Postgres>
{
    [Fact]
    public void A_unit_tested_on_two_stations_stands_the_same_on_both_and_at_the_plant()
    {
        string plant = postgres.NewDatabase();
        string[] Station(string name) =>
            ["--bench", Write($"station: {name}\ncentral: {plant}"), "--db", In($"{name}.db")];
        var (one, two) = (Station("one"), Station("two"));
        void AllSay(string status)
        {
            Array.ForEach([one, two], station => Cb(["sync", .. station]).Ok());
            var units =
                Array.ConvertAll([one, two, ["--db", plant]], place => Cb(["unit", "A1", "--json", .. place]).Ok());
            Assert.Equal(status, units[0].Json.Text("status"));
            Assert.Single(units.Select(unit => unit.Output).Distinct());
            Assert.Equal(status, postgres.Sql(plant, "SELECT status FROM unit_results WHERE serial = 'A1'"));
        }

        Test(Stage("incoming"), [], [.. two, "--serial", "B1"]).Ok();
        Assert.Equal("incomplete", Test(Stage("incoming"), [], one).Ok().Json.Text("unit_status"));
        AllSay("incomplete");
        Assert.Contains("earlier stage hot", Test(Stage("final"), [], two).Exits(3).Error);
        Test(Stage("hot"), ["gain=-0.5"], two).Exits(1);
        AllSay("fail");
        Test(Stage("final"), [], one).Exits(3);
        Cb(["rerun", "last", .. Sim(), "--yes", .. two]).Ok();
        AllSay("incomplete");
        Assert.Equal("pass", Test(Stage("final"), [], one).Ok().Json.Text("unit_status"));
        AllSay("pass");
    }

    [Fact]
    public void While_the_plant_is_away_testing_goes_on_and_the_unit_is_incomplete()
    {
        string gone = postgres.NewDatabase() + "_gone";

        var run = Test(Stage("hot"), [], "--bench", Write($"central: {gone}")).Exits(4).Json;

        Assert.Contains("no-earlier-stage", run.Codes());
        Assert.Contains("plant could not be asked", Cb("unit", "A1", "--bench", Write($"central: {gone}")).Ok().Output);
    }

    [Fact]
    public void A_change_is_judged_point_by_point_and_each_stage_has_its_own_yield()
    {
        string[] ideal = ["ideal=true"];
        Test(Stage("incoming"), ideal, "--serial", "A1", "--serial", "A2").Ok();
        Test(Stage("hot"), ideal).Ok();

        var hot = Test(Stage("hot"), [.. ideal, "gain=-0.5"], "--serial", "A2").Exits(1).Json;

        Assert.Equal(
            0.5,
            hot.All("checks").Single(check => check.Text("qualifier") == "change").Number("worst"),
            0.001
        );
        Assert.Equal(2L, Sql("SELECT COUNT(*) FROM check_results WHERE qualifier = 'change' AND stage = 'hot'"));
        var statistics = Cb("stats", "--simulated", "--json").Json;
        Assert.Equal([1, 0.5], statistics.All("stages").Select(stage => stage.Number("first_pass_yield")));
        Assert.Equal(0, statistics.Number("final_yield"));
        Assert.Equal(0.5, Cb("stats", "--simulated", "--stage", "hot", "--json").Json.Number("final_yield"));
    }

    [Fact]
    public void An_instrument_answers_its_question_and_nobody_can_answer_for_it()
    {
        using var analyzer = new SimulatorServer(new SimulatorOptions());
        string sequence = Write(
            Samples.TwoPort("min: 20 dB")
                .Replace("steps:", "steps:\n  - { ask: done, from: other, query: \"*OPC?\", min: 2 }")
        );
        using var other = new SimulatorServer(new SimulatorOptions());
        string bench = Write($"instruments: {{ other: {{ resource: \"{other.Resource}\" }} }}");
        string[] run =
            ["run", sequence, "--bench", bench, "--vna", analyzer.Resource, "--serial", "A1", "--yes", "--json"];

        Assert.Equal(
            1,
            Cb(run).Exits(1).Json.All("checks").Single(check => check.Text("quantity") == "answer").Number("worst")
        );
        Cb([.. run, "--answer", "done=2"]).Refuses("the instrument other answers");
    }

    [Fact]
    public void Two_questions_of_one_name_are_both_asked()
    {
        const string Ask = "\n  - { ask: seal, expect: yes }";
        string sequence = Write(Samples.TwoPort("min: 20 dB").Replace("steps:", $"steps:{Ask}{Ask}"));

        Typing("yes\nno\n\n\n", ["run", sequence, .. Sim(), "--serial", "A1"]).Exits(1);
    }

    [Fact]
    public void A_path_that_is_measured_twice_points_to_stages() =>
        Assert.Contains(
            "stages",
            Cb("check", Write(Samples.TwoPort().Replace("limits:", "  - wait: 1 s\n  - measure: coupling\nlimits:")))
                .Ok()
                .Output
        );

    private static string Stage(string name) => Needs.InRepo($"sequences/staged-{name}.yaml");
}
