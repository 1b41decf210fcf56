using CouplerBench.Reports.Blocks;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace CouplerBench.Reports.Html;

/// <summary>One self-contained page: no script, and nothing fetched.</summary>
public static class HtmlReport
{
    /// <summary>The station's pages use it too.</summary>
    public static string StyleSheet { get; } =
        new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!).ReadToEnd();

    public static string Render(string title, IEnumerable<Block> blocks) =>
        RenderAsync<ReportPage>(new() { [nameof(ReportPage.Title)] = title, [nameof(ReportPage.Blocks)] = blocks })
            .GetAwaiter()
            .GetResult();

    public static async Task<string> RenderAsync<TComponent>(Dictionary<string, object?> parameters)
        where TComponent : IComponent
    {
        await using var services = new ServiceCollection().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<TComponent>(ParameterView.FromDictionary(parameters))).ToHtmlString()
        );
    }
}
