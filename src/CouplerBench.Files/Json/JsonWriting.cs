using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CouplerBench.Files.Json;

/// <summary>The conventions of <see cref="JsonOutput"/>, for documents that are written member by member.</summary>
public static class JsonWriting
{
    public static Utf8JsonWriter Open(Stream output) =>
        new(
            output,
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true }
        );

    /// <summary>Writes one object and a line feed.</summary>
    public static void Line(Stream output, Action<Utf8JsonWriter> members)
    {
        using (var json = Open(output))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.Value(value ?? double.NaN);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, double[] values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.Value(value);

            // The writer would otherwise hold a long trace's whole text.
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void Waves(this Utf8JsonWriter json, Complex[] values)
    {
        json.Numbers("re", Array.ConvertAll(values, value => value.Real));
        json.Numbers("im", Array.ConvertAll(values, value => value.Imaginary));
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>A nested object, or null.</summary>
    public static void Section<T>(this Utf8JsonWriter json, string name, T? value, Action<T> members)
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        members(value);
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Adds a typed object's members to the object that is being written.</summary>
    public static void Members<T>(this Utf8JsonWriter json, T value)
    {
        foreach (var member in JsonSerializer.SerializeToElement(value, JsonOutput.Options).EnumerateObject())
        {
            member.WriteTo(json);
        }
    }

    internal static void Value(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
