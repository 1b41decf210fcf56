using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class HandlerTests : Sandbox
{
    [Fact]
    public async Task A_handler_starts_a_unit_confirms_its_steps_and_reads_its_own_verdict()
    {
        Write(Samples.TwoPort(more: "serial-pattern: A[0-9]"), "line/only.yaml");
        await using var station = await Served.StartAsync(this, sequences: In("line"));
        async Task<JsonNode> PostAsync(string name, object body, HttpStatusCode expected = HttpStatusCode.OK)
        {
            using var response = await station.Client.PostAsJsonAsync($"/api/station/{name}", body, Needs.Cancel);
            Assert.Equal(expected, response.StatusCode);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync(Needs.Cancel))!;
        }

        await PostAsync("units", new { serial = "A1" }, HttpStatusCode.Conflict);
        await PostAsync("job", new { part = "C30", lot = "L7" });
        var first = await PostAsync("units", new { serial = "A1" });
        await PostAsync("units", new { serial = "A2" }, HttpStatusCode.Conflict);
        var second = await PostAsync("confirm", new { prompt = first.Text("prompt") });
        await PostAsync("confirm", new { prompt = first.Text("prompt") }, HttpStatusCode.Conflict);
        var last = await PostAsync("confirm", new { prompt = second.Text("prompt") });

        Assert.Equal(("vna1", "load"), (first["hookup"].Text("P1"), second["hookup"].Text("P1")));
        Assert.Equal(("A1", "pass"), (last["result"].Text("serial"), last["result"].Text("verdict")));
        await PostAsync("units", new { serial = "B1" }, HttpStatusCode.BadRequest);
        Assert.Null((await station.Client.GetFromJsonAsync<JsonNode>("/api/station", Needs.Cancel))!["result"]);
        await PostAsync("units", new { serial = "A2" });
        Assert.Equal("aborted", (await PostAsync("stop", new { }))["result"].Text("verdict"));
    }
}
