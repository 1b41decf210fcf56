using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CouplerBench.EndToEnd.Tests.Pages;
using UglyToad.PdfPig;

namespace CouplerBench.EndToEnd.Tests.Standings;

/// <summary>Every output that tells of a stored run or unit, and what it must say of each case.</summary>
/// <remarks>A row's name is a command, a route, an export's format or a view, with any variant after a comma.</remarks>
internal sealed class Outputs(StoredCases store, HttpClient site)
{
    /// <summary>What shows no stored verdict. Whoever adds an output gives it a row, or names it here.</summary>
    public static IEnumerable<string> WithoutVerdict =>
        """
            serve calibrate measure-load check-standard resume correct inspect check init chart note void clear users
            release withdraw sim scpi doctor backup sync recover export /sequences /sequences/compare
            /password /sign-in /sign-out /users /users/remove /calculator /calculator/answer
            /station/setup /station/study /station/photo /station/enter /station/retest /station/mend /station/stop
            /bench/calibrate /bench/check /bench/accept /bench/resume /runs/{id}/note /runs/{id}/void /runs/{id}/clear
            /runs/{id}/rerun /api/sequences /api/openapi.json /drafts/reject /api/drafts /certificate.{form}
            /gauge /api/gauge
            """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// These show the run that was just made, or pass one to a row's own code. Their tests are named.
    /// </summary>
    public static Dictionary<string, string> TestedApart =>
        new()
        {
            [nameof(StageTests.A_unit_tested_on_two_stations_stands_the_same_on_both_and_at_the_plant)] =
                "run rerun analyze",
            [nameof(CrossingTests.A_stored_judgement_on_the_page_decides_for_its_unit)] = "/rejudge/store",
            [nameof(QaDayTests.A_day_from_an_empty_database_stores_what_was_shown_and_stores_it_once)] =
                "/analyze/{id} /analyze/{id}/keep /sequences/release",
            [nameof(LabYearTests.One_unit_through_two_years_a_rejection_an_amendment_and_a_withdrawal)] =
                "/certificates/withdraw",
            [nameof(CrossingTests.The_station_shows_and_prints_what_its_last_verdict_is_worth_now)] =
                "/ /station/events /station/reprint /runs/{id}/print /api/station /api/station/job /api/station/units "
                + "/api/station/check /api/station/calibrate /api/station/confirm /api/station/stop",
            [nameof(CrossingTests.A_draft_that_waited_while_its_unit_failed_is_not_issued)] =
                "/drafts/{id} /drafts/approve",
        };

    public Dictionary<string, Action<StoredCase>> Rows =>
        new([.. Commands(), .. Exports(), .. Papers(), .. Routes(), .. Views()]);

    private static void Says(StoredCase of, string text)
    {
        if (!of.Holds || of.State != "valid")
        {
            Assert.Contains(of.Caveat, text, StringComparison.OrdinalIgnoreCase);
        }
    }

    /// <summary>The run's row in a table, on a page or in a terminal.</summary>
    private static void Lists(StoredCase of, string text) =>
        Says(
            of,
            string.Concat(
                Regex.Split(text, text.Contains("<tr") ? "</tr>" : "\n").Where(row => row.Contains(of.Run[..8]))
            )
        );

    private static void Stands(StoredCase of, JsonNode run) =>
        Assert.Equal((of.State, of.Status), (run["standing"].Text("state"), run.Text("unit_status")));

    private static void HasBanner(StoredCase of, string html)
    {
        Says(of, Regex.Match(html, "<div class=\"verdict.*?</div>", RegexOptions.Singleline).Value);
        bool green = !of.InDoubt && of.Status is ("pass" or "incomplete");
        Assert.Equal(green, html.Contains("verdict good"));
    }

    private static void HasYield(StoredCase of, JsonNode statistics)
    {
        // The unit that failed in service had passed in production.
        bool passed = of.Status == "pass" || of.Serial == "U9";
        Assert.Equal(passed, (double?)statistics["final_yield"] == 1);
    }

    private static string PdfText(byte[] file)
    {
        using var pdf = PdfDocument.Open(file);
        return string.Join(' ', pdf.GetPages().SelectMany(page => page.GetWords()));
    }

    private static string Unzipped(byte[] file)
    {
        using var zip = new ZipArchive(new MemoryStream(file));
        return string.Concat(zip.Entries.Select(entry => entry.Name + new StreamReader(entry.Open()).ReadToEnd()));
    }

    private Dictionary<string, Action<StoredCase>> Commands() =>
        new()
        {
            ["runs"] = of => Lists(of, Cb("runs", "--lot", of.Serial).Output),
            ["runs, json"] = of => Stands(
                of,
                Cb("runs", "--serial", of.Serial, "--json").Lines.Single(run => run.Text("id") == of.Run)
            ),
            ["runs, suspect"] = of =>
                Assert.Equal(
                    of.Status == "suspect" && of.State != "altered",
                    Cb("runs", "--suspect", "--lot", of.Serial).Output != ""
                ),
            ["show"] = of => Says(of, Cb("show", of.Run).Output.TrimEnd().Split('\n')[^2]),
            ["show, json"] = of => Stands(of, Cb("show", of.Run, "--json").Json),
            ["unit"] = of => Assert.Contains($"Status: {of.Status.ToUpperInvariant()}", Cb("unit", of.Serial).Output),
            ["unit, json"] = of => Assert.Equal(of.Status, Cb("unit", of.Serial, "--json").Json.Text("status")),
            ["compare"] = of => Says(of, Cb("compare", store.All[2].Run, of.Run).Output),
            ["errors"] = of => Says(
                of with { State = of.State == "altered" ? "has no directivity" : of.State },
                store.Cb("errors", "--run", of.Run).Error
            ),
            ["reevaluate"] = of =>
            {
                var again = store.Cb("reevaluate", of.Run, "--sequence", store.Write(Samples.TwoPort()));
                Assert.Equal(!of.InDoubt, again.Output.Contains("✓ PASS"));
            },
            ["stats"] = of => HasYield(of, Cb("stats", "--lot", of.Serial, "--json").Json),
        };

    private Dictionary<string, Action<StoredCase>> Exports() =>
        new()
        {
            ["csv"] = of => Assert.Contains($",{of.State},{of.Status},", Text(Export(of.Run, "--format", "csv"))),
            ["csv, traces"] = of =>
                Assert.Equal(
                    of.State != "altered",
                    Text(Export(of.Run, "--format", "csv", "--traces")).Contains($",{of.State},{of.Status},")
                ),
            ["table"] = of => Unaltered(of, () =>
                Assert.Contains($"Standing: {of.State}", Text(Export(of.Run, "--format", "table")))
            ),
            ["csv, by unit"] = of =>
            {
                string[][] sheet =
                [
                    .. Text(Export("--format", "csv", "--by", "unit", "--search", of.Serial[..1]))
                    .Trim()
                    .Split("\r\n")
                    .Select(row => Regex.Replace(row, "\"[^\"]*\"", "").Split(',')),
                ];
                string[]? row = Array.Find(sheet, cells => cells[0] == of.Serial);
                Assert.Equal(
                    of is { State: "void", Status: "incomplete" } ? null : of.Status,
                    row?[Array.IndexOf(sheet[0], "status")]
                );
            },
            ["xlsx"] = of => Assert.Matches(
                $">{of.State}<.{{1,60}}>{of.Status}<",
                Unzipped(Export(of.Run, "--format", "xlsx"))
            ),
            ["json"] = of => Stands(of, JsonNode.Parse(Export(of.Run, "--format", "json"))!),
            ["touchstone"] = of => Unaltered(of, () =>
                Assert.Contains(
                    $"{of.State}; status of the unit: {of.Status}",
                    Text(Export(of.Run, "--format", "touchstone"))
                )
            ),
            ["junit"] = of =>
            {
                string xml = Text(Export(of.Run, "--format", "junit"));
                Assert.Contains($"name=\"standing\" value=\"{of.State}\"", xml);
                Assert.Equal(
                    of is { State: "valid", Status: "pass" } && of.Serial != "B3",
                    !Regex.IsMatch(xml, "<(failure|error|skipped) ")
                );
            },
            ["html"] = of => HasBanner(of, Text(Export(of.Run, "--format", "html"))),
            ["html, lot"] = of => Lists(of, Text(Export("--lot", of.Serial, "--format", "html"))),
            ["datasheet"] = of => Unaltered(of, () =>
                Assert.Contains($"Result: {of.OnPaper}", PdfText(Export(of.Run, "--format", "datasheet")))
            ),
        };

    private Dictionary<string, Action<StoredCase>> Papers() =>
        new()
        {
            ["label"] = of => Unaltered(of, () =>
            {
                Cb("label", of.Run, "--out", store.In("label.zpl"), "--force");
                Assert.Contains($"|{of.OnPaper}|", File.ReadAllText(store.In("label.zpl")));
            }),
            ["certificate"] = of =>
            {
                var issued = store.Certify(of.Run, "--customer", "Another").Exits(of.Holds ? 0 : 2);
                Says(
                    of.Holds || of.InDoubt ? of : of with { State = "valid" },
                    of.Holds ? PdfText(File.ReadAllBytes(issued.Json.Text("pdf")!)) : issued.Error
                );
            },
            ["certificates"] = of => Registered(of, Cb("certificates", "--json").Lines),
            ["verify"] =
                of => Registered(of, of.Certificate is null ? [] : [Cb("verify", of.Certificate, "--json").Json]),
        };

    private Dictionary<string, Action<StoredCase>> Routes() =>
        new()
        {
            ["/runs"] = of => Lists(of, Page($"/runs?lot={of.Serial}")),
            ["/runs/{id}"] = of =>
            {
                string html = Page($"/runs/{of.Run}");
                HasBanner(of, html);
                Assert.Equal(of.Holds, html.Contains(">Certificate</a>"));
            },
            ["/runs/{id}/download/{format}"] = of => Stands(of, Json($"/runs/{of.Run}/download/json")),
            ["/runs/{id}/label"] =
                of => Unaltered(of, () => Assert.Contains(of.OnPaper, PdfText(Get($"/runs/{of.Run}/label")))),
            ["/runs/{id}/certificate"] = of => Assert.Equal(of.Holds, Order($"/runs/{of.Run}/certificate")),
            ["/certificates/lot"] = of =>
                // A failing or an inconclusive run is certified as what it is.
                Assert.False(of.Status is "suspect" or "incomplete" && Order($"/certificates/lot?lot={of.Serial}")),
            ["/export"] =
                of => Assert.Contains($",{of.State},{of.Status},", Page($"/export?lot={of.Serial}&format=csv")),
            ["/units"] =
                of => Assert.Contains($"Status: {of.Status.ToUpperInvariant()}", Page($"/units?serial={of.Serial}")),
            ["/units, lot"] = of => Assert.Contains($"1 {of.Status}.", Page($"/units?lot={of.Serial}")),
            ["/statistics"] = of =>
                Assert.Equal(
                    of is not { State: "void", Status: "incomplete" },
                    Page($"/statistics?lot={of.Serial}").Contains($"1 {of.Status}<")
                ),
            ["/compare"] = of => Says(of, Page($"/compare?first={store.All[2].Run}&second={of.Run}")),
            ["/rejudge"] = Rejudged,
            ["/analyze"] = of => Unaltered(of, () => Assert.False(of.InDoubt && Analysed(of).Contains("verdict good"))),
            ["/bench"] =
                of => Assert.Equal(of is { State: "suspect", Status: "suspect" }, Page("/bench").Contains(of.Run)),
            ["/certificates"] = of => Assert.Equal(
                of.Certificate is not null && !of.Holds,
                Regex.IsMatch(RowOf(of, Page("/certificates")), "its (run|unit)")
            ),
            ["/certificates.zip"] = of =>
                Assert.Equal(
                    of.Holds,
                    Unzipped(Get("/certificates.zip")).Contains(Path.GetFileName(of.Certificate) ?? "no certificate")
                ),
            ["/api/runs"] = of => Stands(
                of,
                Json($"/api/runs?serial={of.Serial}").AsArray().Single(run => run.Text("id") == of.Run)!
            ),
            ["/api/runs/{id}"] = of => Stands(of, Json($"/api/runs/{of.Run}")),
            ["/api/units"] = of => Assert.Equal(of.Status, Json($"/api/units?serial={of.Serial}")[0].Text("status")),
            ["/api/suspects"] = of => Assert.Equal(
                of is { State: "suspect", Status: "suspect" },
                Page("/api/suspects").Contains($"\"id\":\"{of.Run}")
            ),
            ["/api/statistics"] = of => HasYield(of, Json($"/api/statistics?lot={of.Serial}")),
            ["/api/compare"] = of => Assert.Equal(
                of.State,
                Json($"/api/compare?first={of.Run}&second=last")["first_standing"].Text("state")
            ),
            ["/api/certificates"] = of => Registered(of, [.. Json("/api/certificates").AsArray().OfType<JsonNode>()]),
        };

    private Dictionary<string, Action<StoredCase>> Views()
    {
        // SQL checks no hash, so it cannot tell that a run was altered.
        Action<StoredCase> Gives(Func<StoredCase, (string Query, string Value)> ask) =>
            of => Unaltered(of, () =>
            {
                var (query, value) = ask(of);
                Assert.Equal(
                    (value, value),
                    (store.Sql(query) as string, store.Server.Sql(store.Plant, query) as string)
                );
            });

        return new()
        {
            ["run_results"] = Gives(of =>
                (
                    $"SELECT standing || voided FROM run_results WHERE id = '{of.Run}'",
                    of.State + (of.State == "void" ? 1 : 0)
                )
            ),
            ["check_results"] = Gives(of =>
                ($"SELECT COALESCE(MAX(standing), 'valid') FROM check_results WHERE run_id = '{of.Run}'", of.State)
            ),
            ["unit_results"] =
                Gives(of => ($"SELECT status FROM unit_results WHERE part = 'C30' AND lot = '{of.Serial}'", of.Status)),
        };
    }

    private static (string, string)[] Limits => [("limits", Samples.TwoPort())];

    /// <summary>An altered run has no numbers to put on a paper.</summary>
    private static void Unaltered(StoredCase of, Action check)
    {
        if (of.State != "altered")
        {
            check();
        }
    }

    private static void Registered(StoredCase of, List<JsonNode> lines)
    {
        string? number = Path.GetFileNameWithoutExtension(of.Certificate);
        string? standing = lines.Find(line => line.Text("number") == number)?.Text("standing");
        string expected =
            of.Holds ? "valid"
            : of.InDoubt ? $"its run is {(of.State == "altered" ? "damaged" : of.State)}"
            : $"its unit's status is {of.Status}";
        Assert.Equal(number is null ? null : expected, standing);
    }

    private static string RowOf(StoredCase of, string html) =>
        string.Concat(html.Split("</tr>").Where(row => row.Contains(of.Run)));

    private static string Text(byte[] content) => Encoding.UTF8.GetString(content);

    private void Rejudged(StoredCase of)
    {
        string row = RowOf(of, Post($"/rejudge?lot={of.Serial}", Limits).Text);
        Assert.False(of.State == "void" && row != "");
        Says(row == "" ? store.All[2] : of, row);
    }

    private string Analysed(StoredCase of)
    {
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(Export(of.Run, "--format", "touchstone")), "files", "unit.s4p" },
            { new StringContent("1,2,3,4"), "ports" },
            { new StringContent("part.yaml"), "sequence" },
        };
        string html = site.PostAsync("/analyze", form).Result.Content.ReadAsStringAsync().Result;
        Assert.Contains("class=\"verdict", html);
        return html;
    }

    private bool Order(string path)
    {
        var before = store.Sql("SELECT count(*) FROM certificates");
        bool taken = Post(
            path,
            [("customer", "On the page"), ("customer-address", "A"), ("approved-by", "H"), ("temperature", "23")]
        ).Taken;
        return path.StartsWith("/certificates/lot")
            ? !before!.Equals(store.Sql("SELECT count(*) FROM certificates"))
            : taken;
    }

    private (bool Taken, string Text) Post(string path, (string Name, string Value)[] fields)
    {
        using var form = new FormUrlEncodedContent(fields.ToDictionary());
        using var response = site.PostAsync(path, form).Result;
        return (response.IsSuccessStatusCode, response.Content.ReadAsStringAsync().Result);
    }

    private Outcome Cb(params string[] arguments) => store.Cb(arguments).Ok();

    private byte[] Export(params string[] options)
    {
        Cb(["export", .. options, "--out", store.In("export"), "--force"]);
        return File.ReadAllBytes(store.In("export"));
    }

    private byte[] Get(string path) => site.GetByteArrayAsync(path).Result;

    private string Page(string path) => Text(Get(path));

    private JsonNode Json(string path) => JsonNode.Parse(Get(path))!;
}
