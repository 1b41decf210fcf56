using CouplerBench.EndToEnd.Tests.Storing;
using CouplerBench.Storage;

namespace CouplerBench.EndToEnd.Tests.Standings;

/// <summary>A run that passed or was only measured, with what it and its unit must be worth.</summary>
/// <param name="Certificate">The PDF that was issued while the run still stood; null if it never did.</param>
internal sealed record StoredCase(string Serial, string Run, string State, string Status, string? Certificate)
{
    public bool InDoubt => State is "altered" or "void" or "suspect";

    public bool Holds => !InDoubt && Status is ("pass" or "measured");

    /// <summary>The word that must be seen wherever the run's verdict is shown.</summary>
    public string Caveat => State == "valid" ? Status : State;

    public string OnPaper => (InDoubt ? State : Status).ToUpperInvariant();

    public override string ToString() => $"{Serial} ({State}, {Status})";
}

/// <summary>
/// A database that holds each standing with each status that it can go with, and its copy at a plant.
/// </summary>
public sealed class StoredCases : Sandbox
{
    private readonly List<StoredCase> _all = [];

    public StoredCases()
    {
        OfTheBench();
        OfRetests();
        OfCopiedData();
        OfStages();
        Add("U20", "altered", "suspect", run => Tamper($"UPDATE runs SET operator = 'someone' WHERE id = '{run}'"));
    }

    internal IReadOnlyList<StoredCase> All => _all;

    internal Postgres Server { get; } = new();

    /// <summary>The plant is never sent the altered run.</summary>
    internal string Plant => field ??= Synced();

    public override void Dispose()
    {
        Server.Dispose();
        base.Dispose();
    }

    private static string Staged(string stage, string more = "") =>
        Samples.TwoPort(more: $"{more}\nstage: {stage}\nstages: [incoming, hot, final]");

    private string Synced()
    {
        string url = Server.NewDatabase();
        Cb("sync", "--to", url);
        return url;
    }

    private void OfRetests()
    {
        Add("U1", "valid", "pass", _ => { });
        Add("U2", "superseded", "pass", _ => Store("U2"));
        Add("U3", "superseded", "fail", _ => Store("U3", 20));
        Add("U4", "superseded", "inconclusive", _ =>
            Store("U4", 25.1, Samples.TwoPort(more: "\ndecision-rule: conditional"))
        );
        Add("U5", "void", "incomplete", Void);
        Store("U6");
        Add("U6", "void", "pass", Void);
        Store("U7", 20);
        Add("U7", "void", "fail", Void);
        Add("U8", "valid", "pass", _ => Store("U8", 20, null, "--purpose", "study"));
        Add("U9", "superseded", "fail", _ => Store("U9", 20, null, "--purpose", "service"));
        Add("U10", "valid", "measured", _ => { }, Store("U10", 30, Samples.TwoPort().Split("limits:")[0]));
    }

    private void OfCopiedData()
    {
        string Judge(string run, string limit) =>
            Cb("reevaluate", run, "--sequence", Write(Samples.TwoPort(limit)), "--store", "--json").Json.Text("id")!;

        Add("U11", "superseded", "fail", run => Judge(run, "min: 35 dB"));
        string judged = Store("U12");
        Add("U12", "void", "incomplete", _ => Void(judged), Judge(judged, "min: 20 dB"));
        string exported = Store("U13");
        Cb("export", exported, "--format", "touchstone", "--out", In("U13.s4p")).Ok();
        Add("U13", "void", "incomplete", _ => Void(exported), Analyze(In("U13.s4p"), "U13", Samples.TwoPort()));
    }

    private void OfStages()
    {
        string Passing(string serial, double hot = 30, string limit = "")
        {
            Store(serial, 30, Staged("incoming"));
            Store(serial, hot, Staged("hot", limit));
            return Store(serial, 30, Staged("final"));
        }

        Add("U14", "valid", "pass", _ => { }, Passing("U14"));
        Add("U15", "valid", "fail", _ => { }, Passing("U15", 20));
        Add("U16", "valid", "incomplete", _ => { }, Store("U16", 30, Staged("final")));
        Add("U17", "valid", "inconclusive", _ => { }, Passing("U17", 25.1, "\ndecision-rule: conditional"));
        string final = Passing("U18", 30, "\n  - { quantity: coupling, change-from: incoming, max: ±0.2 dB }");
        Add(
            "U18",
            "valid",
            "suspect",
            _ => Void($"{Sql("SELECT id FROM run_results WHERE serial = 'U18' AND stage = 'incoming'")}"),
            final
        );
    }

    /// <summary>These are measured on the simulator, and then stored as if the analyzer had been real.</summary>
    private void OfTheBench()
    {
        string sequence = Write(Samples.TwoPort("min: 20 dB"));
        string bench = Write($"{Samples.Bench}\ncheck-standard: {{ serial: GOLD, sequence: {sequence}, every: 8 h }}");
        string Real(string[] command, params string[] simulator)
        {
            string id = Cb(
                [.. command, "--bench", bench, .. Sim(simulator), "--yes", "--json", "--db", In("simulated.db")]
            ).Json.Text("id")!;
            using var simulated = Database.Open(In("simulated.db"), create: false);
            using var real = Database.Open(Db, create: true);
            var record = simulated.History.Load(id);
            real.Store.Finish(record with { Run = record.Run with { Simulated = false } });
            record.Remarks.ToList()
                .ForEach(remark => real.AddRemark(record.Run, remark.Kind, remark.Text, "qa1", Clock));
            return id;
        }

        string Unit(string serial) => Real(["run", sequence, "--serial", serial, "--lot", serial]);

        Real(["check-standard", "--accept"]);
        Add("B1", "suspect", "suspect", _ => { }, Unit("B1"));
        Add("B2", "suspect", "pass", _ => { }, Unit("B2"));
        Add("B3", "valid", "pass", _ => { }, Unit("B3"));
        Real(["check-standard"], "fault=worn-cable");
        Real(["check-standard"]);
        Unit("B2");
        Cb("clear", "--lot", "B3", "--reason", "Measured again by the customer").Ok();
    }

    /// <summary>Certifies a run, if that can be done, and then lets something happen to it.</summary>
    private void Add(string serial, string state, string status, Action<string> then, string? run = null)
    {
        run ??= Store(serial);
        var issued = Certify(run);
        then(run);
        _all.Add(new StoredCase(serial, run, state, status, issued.Exit == 0 ? issued.Json.Text("pdf") : null));
    }

    private void Void(string run) => Cb("void", run, "--reason", "Mis-scan").Ok();

    private string Store(string serial, double directivityDb = 30, string? sequence = null, params string[] more) =>
        Analyze(Write(Samples.Coupler(directivityDb), "unit.s4p"), serial, sequence ?? Samples.TwoPort(), more);

    /// <summary>Each unit is a lot of its own.</summary>
    private string Analyze(string file, string serial, string sequence, params string[] more) =>
        Cb([
            .. $"analyze --ports 1,2,3,4 --serial {serial} --lot {serial} --store --json".Split(' '),
            .. new[] { file, "--sequence", Write(sequence), "--bench", Write(Samples.Bench) },
            .. more,
        ]).Json.Text("id")!;
}
