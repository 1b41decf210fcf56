using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using YamlDotNet.Serialization;

namespace CouplerBench.EndToEnd.Tests.Setup;

/// <summary>Keeps the JSON Schemas and the readers in step.</summary>
public class SchemaTests : Sandbox
{
    private const string Stranger = "zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz";

    [Theory]
    [InlineData("sequence", "sequences", "*.yaml")]
    [InlineData("driver", "drivers", "*.yaml")]
    [InlineData("bench", "src/CouplerBench.Cli/Setup", "*bench.yaml")]
    [InlineData("kit", "src/CouplerBench.Cli/Setup", "kit.yaml")]
    public void Shipped_files_fit_their_schema_and_a_stray_key_does_not(string kind, string folder, string files)
    {
        var schema = JsonSchema.FromText(Schema(kind).ToJsonString());
        bool Fits(string yaml) =>
            schema
                .Evaluate(
                    JsonSerializer.SerializeToElement(
                        new DeserializerBuilder()
                            .WithAttemptingUnquotedStringTypeDeserialization()
                            .Build()
                            .Deserialize(yaml)
                    )
                )
                .IsValid;

        Assert.All(Directory.GetFiles(Needs.InRepo(folder), files).Select(File.ReadAllText), text =>
            Assert.Equal((true, false), (Fits(text), Fits($"{text}\n{Stranger}: 1")))
        );
    }

    // The reader lists the words that it knows when it meets one that it does not.
    [Theory]
    [InlineData("sequence", "", "steps: 1, ?: 1")]
    [InlineData("sequence", "properties/sweep", "sweep: { ?: 1 }")]
    [InlineData("sequence", "properties/limits/items", "limits: { ?: 1 }")]
    [InlineData("sequence", "properties/error-ranges", "error-ranges: { ?: 1 }")]
    [InlineData("sequence", "properties/directivity", "directivity: ?")]
    [InlineData("sequence", "properties/decision-rule", "decision-rule: ?")]
    [InlineData("sequence", "$defs/quantity", "limits: { quantity: ? }")]
    [InlineData("sequence", "$defs/hookup", "steps: { connect: { ?: 1 } }")]
    [InlineData("sequence", "$defs/step/anyOf/0", "steps: { connect: 1, ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/1", "steps: { measure: vswr, ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/2", "steps: { six-pairs: 1, ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/3", "steps: { ask: 1, ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/5", "steps: { send: 1, ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/6", "steps: { say: 1, ?: 1 }")]
    [InlineData("bench", "", "station: 1, ?: 1")]
    [InlineData("bench", "properties/instruments/additionalProperties", "instruments: { vna: { ?: 1 } }")]
    [InlineData("bench", "properties/lab", "lab: { ?: 1 }")]
    [InlineData("bench", "$defs/load", "loads: { load: { ?: 1 } }")]
    [InlineData("bench", "$defs/residuals", "residuals: { ?: 1 }")]
    [InlineData("driver", "", "identity: 1, ?: 1")]
    [InlineData("driver", "properties/format", "identity: 1, format: ?")]
    [InlineData("driver", "properties/settings", "settings: { ?: 1 }")]
    [InlineData("driver", "properties/traces", "traces: { ?: 1 }")]
    [InlineData("driver", "properties/sweep", "identity: 1, sweep: { ?: 1 }")]
    [InlineData("driver", "properties/correction", "identity: 1, correction: { ?: 1 }")]
    [InlineData("driver", "properties/facts", "identity: 1, facts: { ?: 1 }")]
    [InlineData("driver", "$defs/expectation", "identity: 1, health: { ?: 1 }")]
    [InlineData("sequence", "$defs/step/anyOf/7", "steps: { adjust: vswr, ?: 1 }")]
    [InlineData("sequence", "properties/sweep/properties/segments/items", "sweep: { segments: { ?: 1 } }")]
    [InlineData("bench", "properties/calibration", "station: 1, calibration: { ?: 1 }")]
    [InlineData("bench", "properties/check-standard", "check-standard: { ?: 1 }")]
    [InlineData("bench", "properties/stop-after", "stop-after: { ?: 1 }")]
    [InlineData("bench", "properties/routes/items", "routes: { ?: 1 }")]
    [InlineData("bench", "properties/printer", "printer: { ?: 1 }")]
    [InlineData("driver", "properties/segments", "identity: 1, segments: { ?: 1 }")]
    [InlineData("driver", "properties/raw", "identity: 1, raw: { ?: 1 }")]
    [InlineData("kit", "", "open: { c: 1 }, ?: 1")]
    [InlineData("kit", "$defs/open", "open: { ?: 1 }")]
    [InlineData("kit", "$defs/short", "short: { ?: 1 }")]
    [InlineData("kit", "$defs/load", "load: { ?: 1 }")]
    public void A_schema_offers_exactly_the_words_that_the_reader_knows(string kind, string place, string probe)
    {
        var section = place
            .Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(Schema(kind), (node, step) => (int.TryParse(step, out int index) ? node[index] : node[step])!);
        var offered = section["properties"]?.AsObject().Select(property => property.Key)
            ?? section.All("enum").Select(word => $"{word}");

        string known = Regex
            .Match(Cb("check", Write($"{{ {probe.Replace("?", Stranger)} }}")).Exits(2).Error, @"z""\. Expected (.*)\.")
            .Groups[1]
            .Value;

        Assert.Equal(offered.Order(), Regex.Split(known, ", | or ").Order());
    }

    private static JsonNode Schema(string kind) =>
        JsonNode.Parse(File.ReadAllText(Needs.InRepo($"docs/schemas/{kind}.schema.json")))!;
}
