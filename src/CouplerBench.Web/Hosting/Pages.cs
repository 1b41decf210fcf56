using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using Microsoft.AspNetCore.Components;

namespace CouplerBench.Web.Hosting;

/// <summary>The kinds of response: pages, JSON and archives.</summary>
internal static class Pages
{
    public static IResult Of<TPage>(Visit visit, object? model = null)
        where TPage : IComponent =>
        new Rendered<TPage>(
            model is null ? new() { ["Visit"] = visit } : new() { ["Visit"] = visit, ["Model"] = model }
        );

    public static IResult Report(Visit visit, string title, IEnumerable<Block> blocks) =>
        Of<BlocksPage>(visit, new TitledBlocks(title, [.. blocks]));

    public static IResult Json(Action<Utf8JsonWriter> members) => JsonBody(body => JsonWriting.Line(body, members));

    public static IResult JsonList<T>(IEnumerable<T> items, Action<Utf8JsonWriter, T> members) =>
        JsonBody(body =>
        {
            using var json = JsonWriting.Open(body);
            json.WriteStartArray();
            foreach (var item in items)
            {
                json.WriteStartObject();
                members(json, item);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        });

    public static IResult Zip(string name, IEnumerable<(string Name, Action<Stream> Write)> files) =>
        Results.File(
            Bytes(body =>
            {
                using var zip = new ZipArchive(body, ZipArchiveMode.Create, leaveOpen: true);
                foreach (var file in files)
                {
                    using var entry = zip.CreateEntry(file.Name).Open();
                    file.Write(entry);
                }
            }),
            "application/zip",
            name
        );

    /// <summary>
    /// It is made whole before any of it is sent, so that a failure is an error and never a short file.
    /// </summary>
    public static byte[] Bytes(Action<Stream> write)
    {
        using var body = new MemoryStream();
        write(body);
        return body.ToArray();
    }

    private static IResult JsonBody(Action<Stream> write) =>
        Results.Text(Bytes(write), "application/json; charset=utf-8");

    private sealed class Rendered<TPage>(Dictionary<string, object?> parameters) : IResult
        where TPage : IComponent
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            string html = await HtmlReport.RenderAsync<TPage>(parameters);
            httpContext.Response.ContentType = "text/html; charset=utf-8";
            await httpContext.Response.WriteAsync(html);
        }
    }
}

public sealed record TitledBlocks(string Title, IReadOnlyList<Block> Blocks);
