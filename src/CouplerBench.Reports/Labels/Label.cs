using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using Net.Codecrete.QrCodeGenerator;

namespace CouplerBench.Reports.Labels;

/// <summary>One line of a label, in millimetres from its top left corner.</summary>
internal sealed record LabelLine(string Text, double Top, double Height, bool Bold = false);

/// <summary>
/// A unit's label: a QR code on the left and four lines beside it. Both formats draw this one layout.
/// </summary>
public sealed class Label(Run run, LabelStock stock)
{
    internal const double Margin = 1.5;

    // A scanner needs this many empty modules around the code.
    internal const int QuietModules = 3;

    // How wide the fonts' wider letters are, against their height.
    private const double LetterWidth = 0.7;

    public string Payload => new LabelCode(run.Part, Status, Date, run.ShortId, run.Serial).Text;

    internal LabelStock Stock => stock;

    internal QrCode Code => field ??= QrCode.EncodeBinary(Encoding.UTF8.GetBytes(Payload), QrCode.Ecc.Medium);

    /// <summary>The side of the code's square, with its quiet zone.</summary>
    internal double CodeSize => Math.Min(stock.HeightMm, 0.45 * stock.WidthMm);

    internal double TextWidth => stock.WidthMm - CodeSize - Margin;

    /// <summary>Each line is made smaller until it fits, so no serial is ever cut.</summary>
    internal IEnumerable<LabelLine> Lines
    {
        get
        {
            double row = (Math.Min(stock.HeightMm, 1.2 * CodeSize) - (2 * Margin)) / 5;
            double top = (stock.HeightMm - (5 * row)) / 2;
            LabelLine Line(string text, double at, double rows, bool bold = false) =>
                new(
                    text,
                    top + (at * row),
                    Math.Min(0.8 * rows * row, TextWidth / (LetterWidth * Math.Max(1, text.Length))),
                    bold
                );

            return
            [
                Line(PlainText.Printable(run.Part ?? ""), 0, 1.1),
                Line(PlainText.Reversible(run.Serial), 1.1, 1.2, bold: true),
                Line(Status, 2.4, 1.6, bold: true),
                Line(Date + Caveat, 4.1, 0.9),
            ];
        }
    }

    private string Status { get; } = (run.Simulated ? "SIMULATED " : "") + PaperRule.Word(run);

    // A label has room only to say that the unit's papers have more.
    private string Caveat => run.Unit?.Caveat is null ? "" : ", see note";

    private string Date => Formats.Date(DateOnly.FromDateTime(run.Started.ToLocalTime().DateTime));

    public byte[] Render(LabelFormat format) => format == LabelFormat.Zpl ? ZplLabel.Write(this) : PdfLabel.Write(this);
}
