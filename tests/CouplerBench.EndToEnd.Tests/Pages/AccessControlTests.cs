using System.Net;
using CouplerBench.Core.Benches;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.EndToEnd.Tests.Pages;

public class AccessControlTests : Sandbox
{
    [Fact]
    public async Task Other_hosts_other_sites_and_other_folders_are_refused()
    {
        await using var station = await Served.StartAsync(this);
        async Task<HttpStatusCode> SendAsync(HttpMethod method, string path, string header, string value)
        {
            using var request = new HttpRequestMessage(method, path) { Headers = { { header, value } } };
            return (await station.Client.SendAsync(request, Needs.Cancel)).StatusCode;
        }

        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync(HttpMethod.Get, "/api/runs", "Host", "evil.example"));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await SendAsync(HttpMethod.Post, "/station/stop", "Origin", "http://evil.example")
        );
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await SendAsync(HttpMethod.Post, "/station/stop", "Sec-Fetch-Site", "same-site")
        );
        Assert.Equal(
            HttpStatusCode.NoContent,
            await SendAsync(HttpMethod.Post, "/station/stop", "Origin", station.Url)
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await station.PostAsync("/station/setup", ("sequence", Write(Samples.TwoPort())))).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await station.PostAsync("/station/setup", ("sequence", "../sequences/dual-30db.yaml"))).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await station.Client.GetAsync("/api/runs/abc", Needs.Cancel)).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await station.Client.GetAsync("/api/runs?since=soon", Needs.Cancel)).StatusCode
        );
        Assert.Contains(
            "default-src 'none'",
            (await station.Client.GetAsync("/runs", Needs.Cancel)).Headers.GetValues("Content-Security-Policy").Single()
        );
    }

    [Fact]
    public async Task Beyond_loopback_it_does_not_start_without_a_token() =>
        Assert.Contains(
            "access token",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    WebServer.StartAsync(
                        new Site(new(Db, Bench.None, Clock)) { EndPoint = new IPEndPoint(IPAddress.Any, 0) }
                    )
                )
            ).Message
        );

    [Fact]
    public async Task With_a_token_nothing_is_served_without_it()
    {
        const string Token = "0123456789abcdef";
        await using var server = await WebServer.StartAsync(
            new Site(new(Db, Bench.None, Clock)) { Token = Token }
        );
        using var browser = new HttpClient { BaseAddress = new Uri(server.Url) };
        using var program = new HttpClient
        {
            BaseAddress = new Uri(server.Url),
            DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
        };

        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await browser.GetAsync("/api/runs?token=wrong", Needs.Cancel)).StatusCode
        );
        await browser.GetStringAsync($"/?token={Token}", Needs.Cancel);
        Assert.Equal(
            ["[]", "[]"],
            [
                await browser.GetStringAsync("/api/runs", Needs.Cancel),
                await program.GetStringAsync("/api/runs", Needs.Cancel),
            ]
        );
    }

    [Fact]
    public async Task The_API_gives_the_same_JSON_as_the_commands()
    {
        string id = Test(Samples.Dual, []).Ok().Json.Text("id")!;
        await using var station = await Served.StartAsync(this);

        Assert.Equal(
            Cb("show", id, "--json").Output,
            await station.Client.GetStringAsync($"/api/runs/{id}", Needs.Cancel)
        );
        Assert.Equal(
            $"[{Cb("runs", "--json").Output.Trim()}]",
            await station.Client.GetStringAsync("/api/runs?serial=A1", Needs.Cancel)
        );
        Assert.Equal("[]", await station.Client.GetStringAsync("/api/runs?verdict=fail", Needs.Cancel));
        foreach (string mistaken in new[] { "/api/runs?serail=A2", "/api/runs?serial=", "/api/run" })
        {
            using var answer = await station.Client.GetAsync(mistaken, Needs.Cancel);
            Assert.False(answer.IsSuccessStatusCode);
            Assert.StartsWith("{\"error\":", await answer.Content.ReadAsStringAsync(Needs.Cancel));
        }
    }
}
