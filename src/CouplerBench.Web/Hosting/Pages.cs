using System.IO.Compression;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using Microsoft.AspNetCore.Components;

namespace CouplerBench.Web.Hosting;

/// <summary>The kinds of response: pages, JSON and archives.</summary>
internal static class Pages
{
    private const string JsonType = "application/json; charset=utf-8";

    public static IResult Of<TPage>(SiteRequest request, object? model = null)
        where TPage : IComponent =>
        new Rendered<TPage>(
            model is null ? new() { ["Request"] = request } : new() { ["Request"] = request, ["Model"] = model }
        );

    public static IResult Report(SiteRequest request, string title, IEnumerable<Block> blocks) =>
        Of<BlocksPage>(request, new TitledBlocks(title, [.. blocks]));

    /// <summary>One object and a line feed, exactly as a command prints it.</summary>
    public static IResult Json<T>(T value) => Results.Text(Bytes(body => JsonOutput.Line(body, value)), JsonType);

    public static IResult JsonList<T>(IEnumerable<T> items) =>
        Results.Text(Bytes(body => JsonOutput.Write(body, items)), JsonType);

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
    /// A download is made whole before any of it is sent, so that a failure is an error and never a short file.
    /// </summary>
    public static byte[] Bytes(Action<Stream> write)
    {
        using var body = new MemoryStream();
        write(body);
        return body.ToArray();
    }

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
