using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Files.Benches;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class AccountTests : Sandbox
{
    private const string Token = "0123456789+bcdef";

    // Written out apart from the routes, so that a route with the wrong right is seen.
    private static readonly Dictionary<string, string> Guarded = new()
    {
        ["^POST /(station|api/station)/|^GET /station/setup|/(rerun|print)$|^POST /(gauge|bench/(check|calibrate))"] =
            "operator qa admin badge token",
        ["/(note|password)$"] = "operator qa approver admin badge",
        ["/(void|clear|keep)$|/rejudge/store|/bench/(accept|resume)|^POST /sequences"] = "qa admin",
        ["/certificate$|/certificates/lot"] = "qa approver admin",
        ["^POST /drafts/|/withdraw$"] = "approver admin",
        [" /users"] = "admin",
        ["/sign-(in|out)$"] = "operator qa approver admin badge token nobody",
        ["^GET |^POST /(analyze.*|rejudge|calculator.*)$"] = "operator qa approver admin badge token",
    };

    private readonly SettableClock _clock = new(DateTimeOffset.UtcNow);

    [Theory]
    [InlineData("operator")]
    [InlineData("qa")]
    [InlineData("approver")]
    [InlineData("admin")]
    [InlineData("badge")]
    [InlineData("token")]
    [InlineData("nobody")]
    public async Task No_route_does_anything_without_its_right(string who)
    {
        await using var server = await StartAsync();
        using var client = await SignInAsync(server, who);

        foreach (
            var route in server.Routes.Where(route =>
                route.Path is not "/sign-out" && (route.Method, route.Path) is not ("POST", "/sign-in")
            )
        )
        {
            string name = $"{route.Method} {route.Path}";
            using var request = new HttpRequestMessage(new(route.Method), Regex.Replace(route.Path, "{.*?}", "x"));
            using var response = await client.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                Needs.Cancel
            );

            bool allowed = Guarded.First(rule => Regex.IsMatch(name, rule.Key)).Value.Split(' ').Contains(who);
            Assert.True(
                allowed != response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden,
                $"{name}: {response.StatusCode}"
            );
            Assert.NotEqual(HttpStatusCode.InternalServerError, response.StatusCode);
        }
    }

    [Fact]
    public async Task An_act_is_stored_under_its_account_whatever_the_form_says()
    {
        string id = Import("U1").Ok().Json.Text("id")!;
        await using var server = await StartAsync();
        using var qa = await SignInAsync(server, "qa");

        await PostAsync(qa, $"/runs/{id}/void", "reason=Wrong+serial&by=someone");

        Assert.Matches("qa.*Wrong serial", Cb("show", id).Output);
        Assert.DoesNotContain("someone", Cb("show", id).Output);
    }

    [Theory]
    [InlineData("sign-out")]
    [InlineData("handover")]
    [InlineData("expiry")]
    [InlineData("removal")]
    public async Task A_copy_of_the_cookie_is_worth_nothing_once_the_session_has_ended(string end)
    {
        await using var server = await StartAsync();
        using var client = Client(server);
        string cookie = (await PostAsync(client, "/sign-in", "name=qa&password=qa-qa-qa"))
            .Headers.GetValues("Set-Cookie")
            .Last()
            .Split(';')[0];
        using var copy = new HttpClient(new HttpClientHandler { UseCookies = false })
        {
            BaseAddress = client.BaseAddress,
            DefaultRequestHeaders = { { "Cookie", cookie } },
        };
        Assert.Equal("[]", await copy.GetStringAsync("/api/runs", Needs.Cancel));

        _clock.Now += TimeSpan.FromHours(end == "expiry" ? 13 : 0);
        _ = end == "removal" ? Cb("users", "remove", "qa").Ok() : null;
        _ =
            end == "sign-out" ? await PostAsync(client, "/sign-out", "")
            : end == "handover" ? await PostAsync(client, "/sign-in", "name=admin&password=admin-admin-admin")
            : null;

        Assert.Equal(HttpStatusCode.Unauthorized, (await copy.GetAsync("/api/runs", Needs.Cancel)).StatusCode);
        Assert.Equal(end == "handover", (await client.GetAsync("/users", Needs.Cancel)).IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_dropped_file_takes_its_answers_and_its_lot()
    {
        Write(Samples.TwoPort().Replace("steps:", "steps:\n  - { ask: connectors, expect: yes }"), "looked.yaml");
        await using var server = await StartAsync();
        using var qa = await SignInAsync(server, "qa");
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Samples.Coupler(30)), "files", "U1.s4p" },
            { new StringContent("1,2,3,4"), "ports" },
            { new StringContent("looked.yaml"), "sequence" },
            { new StringContent("connectors=yes"), "answers" },
            { new StringContent("L7"), "into-lot" },
            { new StringContent("on"), "store" },
        };

        await qa.PostAsync("/analyze", form, Needs.Cancel);

        var run = Cb("show", "last", "--json").Json;
        Assert.Equal(("U1", "L7", "pass"), (run.Text("serial"), run.Text("lot"), run.Text("verdict")));
    }

    [Fact]
    public async Task Guesses_are_limited_and_signing_in_never_leads_to_another_site()
    {
        await using var server = await StartAsync();
        using var client = Client(server);
        Assert.Equal(
            "/",
            $"{(await PostAsync(client, "/sign-in", "name=qa&password=qa-qa-qa&next=//other.example")).Headers.Location}"
        );

        for (int guess = 0; guess < 10; guess++)
        {
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                (await PostAsync(client, "/sign-in", $"name=qa&password={guess}")).StatusCode
            );
        }

        Assert.Equal(
            HttpStatusCode.TooManyRequests,
            (await PostAsync(client, "/sign-in", "name=qa&password=qa-qa-qa")).StatusCode
        );
    }

    [Fact]
    public async Task A_form_that_is_cut_off_is_bad_input()
    {
        await using var server = await StartAsync();
        using var client = await SignInAsync(server, "qa");
        using var form = new StringContent(
            "--b\r\nContent-Disposition: form-data; name=\"files\"; filename=\"a.s4p\"\r\n\r\n# Hz"
        );
        form.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse(
            "multipart/form-data; boundary=b"
        );

        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsync("/analyze", form, Needs.Cancel)).StatusCode);
    }

    [Fact]
    public async Task With_a_key_the_server_speaks_HTTPS_and_its_cookie_is_secure()
    {
        using var certificate = WriteKey("tls.pfx", "CN=localhost");
        var start = Process("serve", "--tls", In("tls.pfx"), "--port", "0");
        (start.Environment["COUPLERBENCH_TLS_PASSWORD"], start.Environment["COUPLERBENCH_TOKEN"]) = ("secret", Token);
        await using var served = await Served.StartAsync(start);
        using var client = new HttpClient(
            new HttpClientHandler
            {
                AllowAutoRedirect = false,
                ServerCertificateCustomValidationCallback = (_, shown, _, _) =>
                    shown!.Thumbprint == certificate.Thumbprint,
            }
        );

        string cookie = (await client.GetAsync($"{served.Url}/?token={Token}", Needs.Cancel))
            .Headers.GetValues("Set-Cookie")
            .Last();

        Assert.StartsWith("https://", served.Url);
        Assert.Contains("secure; samesite=lax; httponly", cookie);
        Assert.DoesNotContain("0123456789", cookie);
    }

    [Fact]
    public async Task An_approval_signs_with_the_approvers_key_and_issues_nothing_without_it()
    {
        using var signer = WriteKey("head.pfx", "CN=Head");
        string run = Import("U1").Ok().Json.Text("id")!;
        await using var server = await StartAsync();
        AddAccount("head", Role.Approver, key: In("head.pfx"));
        using var qa = await SignInAsync(server, "qa");
        using var head = await SignInAsync(server, "head");
        await PostAsync(qa, $"/runs/{run}/certificate", "customer=C&customer-address=A&temperature=23");
        string draft = JsonNode.Parse(await qa.GetStringAsync("/api/drafts", Needs.Cancel))![0].Text("id")!;

        await PostAsync(head, "/drafts/approve", $"id={draft}&key-password=wrong");
        Assert.Equal("[]", await qa.GetStringAsync("/api/certificates", Needs.Cancel));
        await PostAsync(head, "/drafts/approve", $"id={draft}&key-password=secret");

        Assert.Contains(
            Convert.ToBase64String(signer.RawData),
            await qa.GetStringAsync("/certificate.xml?number=ERL-s1-00001", Needs.Cancel)
        );
    }

    [Fact]
    public async Task The_API_describes_each_of_its_routes()
    {
        await using var server = await StartAsync();
        using var client = await SignInAsync(server, "token");

        var paths = JsonNode.Parse(await client.GetStringAsync("/api/openapi.json", Needs.Cancel))![
            "paths"
        ]!.AsObject();

        Assert.Equal(
            server.Routes.Select(route => route.Path).Where(path => path.StartsWith("/api/")),
            paths.Select(path => path.Key)
        );
    }

    private static HttpClient Client(WebServer server) =>
        new(new HttpClientHandler { AllowAutoRedirect = false }) { BaseAddress = new Uri(server.Url) };

    private static Task<HttpResponseMessage> PostAsync(HttpClient client, string path, string form) =>
        client.PostAsync(path, new StringContent(form, null, "application/x-www-form-urlencoded"), Needs.Cancel);

    private static async Task<HttpClient> SignInAsync(WebServer server, string who)
    {
        var client = Client(server);
        await (
            who switch
            {
                "nobody" => Task.CompletedTask,
                "token" => client.GetAsync($"/?token={Token}", Needs.Cancel),
                "badge" => PostAsync(client, "/sign-in", "name=B-admin"),
                _ => PostAsync(client, "/sign-in", $"name={who}&password={who}-{who}-{who}"),
            }
        );
        return client;
    }

    private Task<WebServer> StartAsync()
    {
        Array.ForEach(Enum.GetValues<Role>(), role => AddAccount(role.Word(), role, $"B-{role.Word()}"));
        var bench = BenchFile.Read(Write(Samples.Bench));
        var analyzer = new InstrumentOptions(
            ResourceName.Parse("TCPIP::127.0.0.1::1::SOCKET"),
            new LinkOptions(new ScpiLog(_clock), Transports.Open)
        );
        return WebServer.StartAsync(
            new Site(new(Db, bench, _clock), new SequenceFolder(Folder, Bench.None), new TestOptions(analyzer))
            {
                Token = Token,
            }
        );
    }
}
