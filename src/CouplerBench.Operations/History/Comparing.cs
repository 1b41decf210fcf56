using System.Text;
using CouplerBench.Reports.Html;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Operations.History;

/// <summary>Compares two stored runs.</summary>
public static class Comparing
{
    public static Comparison Runs(Database database, string earlier, string later) =>
        new(database.History.Load(earlier), database.History.Load(later));

    /// <summary>An overlay plot or the whole comparison, as the file's name asks.</summary>
    public static byte[] AsFile(Comparison comparison, string name) =>
        Encoding.UTF8.GetBytes(
            Path.GetExtension(name).ToLowerInvariant() switch
            {
                ".svg" => PlotStyle.SvgFile(
                    comparison.Overlays().FirstOrDefault() ?? throw new InputException(
                            "The runs share no quantity to plot."
                        )
                ),
                ".html" => HtmlReport.Render(comparison.Title, comparison.Report()),
                _ => throw new InputException($"{Phrase.Field("out")} {name}: name an .svg or an .html file."),
            }
        );
}
