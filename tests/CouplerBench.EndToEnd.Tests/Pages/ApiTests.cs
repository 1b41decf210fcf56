using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Reports.Html;
using Json.Schema;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class ApiTests : Sandbox
{
    [Fact]
    public async Task Every_answer_is_what_the_description_says_even_to_a_GET_with_a_JSON_type()
    {
        foreach (var (serial, name, db) in Trials())
        {
            Import(serial, db, "--lot", "L1", "--operator", name);
        }

        Certify("last").Ok();
        await using var site = await Served.StartAsync(this);
        var description = (await site.Client.GetFromJsonAsync<JsonNode>("/api/openapi.json", Needs.Cancel))!;

        foreach (var (path, methods) in description["paths"]!.AsObject().Where(each => each.Value!["get"] is not null))
        {
            string query = path switch
            {
                "/api/compare" => "?first=last&second=last",
                "/api/statistics" => "?by=station",
                _ => "",
            };
            using var request = new HttpRequestMessage(HttpMethod.Get, path.Replace("{id}", "last") + query)
            {
                Content = new StringContent("", null, "application/json"),
            };
            using var response = await site.Client.SendAsync(request, Needs.Cancel);
            string body = await response.Content.ReadAsStringAsync(Needs.Cancel);

            Assert.True(response.IsSuccessStatusCode, $"{path}: {body}");
            var schema = Strict(methods!["get"]!["responses"]!["200"]!["content"]!["application/json"]!, description);
            Assert.True(schema.Evaluate(JsonDocument.Parse(body).RootElement).IsValid, $"{path}: {body}");
        }
    }

    [Fact]
    public async Task The_log_tells_of_the_start_and_holds_no_secret()
    {
        const string Token = "token-token-token";
        AddAccount("qa", Role.Qa, badge: "badge-of-qa");
        var serve = Process("serve", "--port", "0");
        serve.Environment["COUPLERBENCH_TOKEN"] = Token;
        await using (var site = await Served.StartAsync(serve))
        {
            await site.Client.GetAsync($"/api/runs/none?token={Token}", Needs.Cancel);
            await site.PostAsync("/sign-in", ("name", "qa"), ("password", "qa-qa-qa"));
            await site.PostAsync("/sign-in", ("name", "badge-of-qa"));
        }

        string log = File.ReadAllText($"{Db}.log");
        Assert.Contains("Serving", log);
        Assert.DoesNotMatch($"{Token}|qa-qa-qa|badge-of-qa", log);
    }

    [Fact]
    public void No_remedy_on_a_page_is_a_command() =>
        Assert.All(Enum.GetValues<Remedy>(), remedy =>
            Assert.DoesNotMatch("couplerbench|--", PageWording.Of(remedy.Advice()))
        );

    private static IEnumerable<(string Serial, string Operator, double Db)> Trials() =>
        Enumerable.Range(0, 8).Select(i => ($"A{i % 2}", $"op{i / 2 % 2}", 28 + (i % 2) + (i * i / 100.0)));

    /// <summary>A field that the description lacks must fail too.</summary>
    private static JsonSchema Strict(JsonNode content, JsonNode description)
    {
        var named = description["components"]!["schemas"]!.DeepClone().AsObject();
        named.ToList().ForEach(each => each.Value!["additionalProperties"] = false);
        var schema = new JsonObject { ["allOf"] = new JsonArray(content["schema"]!.DeepClone()), ["$defs"] = named };
        return JsonSchema.FromText(schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/"));
    }
}
