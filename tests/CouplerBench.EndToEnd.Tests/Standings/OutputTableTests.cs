using CouplerBench.Core.Benches;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.EndToEnd.Tests.Standings;

/// <summary>Crosses every standing and status with every output.</summary>
public sealed class OutputTableTests(StoredCases store) : IClassFixture<StoredCases>
{
    public static TheoryData<string> Names => [.. new Outputs(null!, null!).Rows.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Each_output_says_what_a_run_and_its_unit_are_worth(string output)
    {
        await using var server = await ServeAsync();
        using var site = new HttpClient { BaseAddress = new Uri(server.Url) };

        Assert.All(store.All, new Outputs(store, site).Rows[output]);
    }

    [Fact]
    public async Task Every_output_has_a_row_and_every_standing_and_status_a_case()
    {
        await using var server = await ServeAsync();
        const string Offered = "type = 'view' AND name NOT LIKE 'internal%'";
        string views = $"{store.Sql($"SELECT group_concat(name) FROM sqlite_schema WHERE {Offered}")}";
        string[] outputs =
        [
            .. Cli.Program.Verbs().Select(verb => verb.Name),
            .. server.Routes.Select(route => route.Path),
            .. Keyword.All<ExportFormat>(),
            .. views.Split(','),
        ];

        string[] covered =
        [
            .. new Outputs(null!, null!).Rows.Keys.Select(name => name.Split(',')[0]),
            .. Outputs.TestedApart.Values.SelectMany(names => names.Split(' ')),
            .. Outputs.WithoutVerdict,
        ];

        Assert.Equal(outputs.Distinct().Order(), covered.Distinct().Order());
        Assert.Equal(Keyword.All<StandingState>().Order(), store.All.Select(each => each.State).Distinct().Order());
        Assert.Equal(Keyword.All<UnitStatus>().Order(), store.All.Select(each => each.Status).Distinct().Order());
    }

    /// <summary>No unit is tested here, so the analyzer's address is never opened.</summary>
    private Task<WebServer> ServeAsync()
    {
        var bench = BenchFile.Read(store.Write(Samples.Bench));
        var sequences =
            new SequenceFolder(Path.GetDirectoryName(store.Write(Samples.TwoPort(), "sequences/part.yaml"))!, bench);
        var links = new LinkOptions(new ScpiLog(store.Clock), Transports.Open);
        var testing = new TestOptions(new(ResourceName.Parse("TCPIP::127.0.0.1::9::SOCKET"), links));
        return WebServer.StartAsync(new Site(new WorkspaceOptions(store.Db, bench, store.Clock), sequences, testing));
    }
}
