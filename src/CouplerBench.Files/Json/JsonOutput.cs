using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace CouplerBench.Files.Json;

/// <summary>
/// Writes typed results by the conventions of all our JSON: one line, names in snake case, enums as the words that
/// users write, and null for a number that is unbounded or missing.
/// </summary>
public static class JsonOutput
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new FiniteNumberConverter(), new KeywordConverterFactory() },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { PutInheritedFirst } },
        };

    public static void Write<T>(Stream output, T value)
    {
        using var json = JsonWriting.Open(output);
        JsonSerializer.Serialize(json, value, Options);
    }

    public static void Line<T>(Stream output, T value)
    {
        Write(output, value);
        output.WriteByte((byte)'\n');
    }

    private static void PutInheritedFirst(JsonTypeInfo type)
    {
        static int Depth(Type? owner) => owner is null ? 0 : 1 + Depth(owner.BaseType);
        foreach (var property in type.Properties.Where(property => property.Order == 0))
        {
            property.Order = Depth(property.DeclaringType);
        }
    }

    private sealed class FiniteNumberConverter : JsonConverter<double>
    {
        private const int MostBytesHeld = 1 << 16;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            writer.Value(value);

            // The writer would otherwise hold a long trace's whole text.
            if (writer.BytesPending > MostBytesHeld)
            {
                writer.Flush();
            }
        }
    }

    private sealed class KeywordConverterFactory : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(KeywordConverter<>).MakeGenericType(typeToConvert))!;
    }
}
