using CouplerBench.Reports.Blocks;
using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;
using PageSize = PdfSharp.PageSize;

namespace CouplerBench.Reports.Pdf;

/// <summary>
/// Lays blocks out down the pages. Text and tables run on across pages, and a table's titles are repeated.
/// </summary>
internal sealed class PdfFlow : IDisposable
{
    public const double Margin = 54;

    private const double BodySize = 9;
    private const double CellSize = 8;
    private const double Leading = 1.35;
    private const double Padding = 4;
    private const double RowPadding = 1.8;
    private const double RowHeight = (CellSize * Leading) + (2 * RowPadding);
    private const double LabelWidth = 118;
    private const double PlotHeight = 168;
    private const double PlotScale = 0.68;

    private readonly PdfDocument _document;
    private readonly PageSize _paper;
    private readonly double _scale;
    private XGraphics _graphics;
    private bool _besideFigure;
    private double _y;

    /// <param name="scale">Below 1, all is drawn smaller, so that more fits on a page.</param>
    public PdfFlow(PdfDocument document, PageSize paper, double scale = 1)
    {
        (_document, _paper, _scale) = (document, paper, scale);
        _graphics = AddPage();
    }

    public static XSolidBrush Ink { get; } = new(XColor.FromArgb(0x1C, 0x27, 0x33));

    public static XSolidBrush Quiet { get; } = new(XColor.FromArgb(0x56, 0x63, 0x70));

    public static XPen Rule { get; } = new(XColor.FromArgb(0xC5, 0xCC, 0xD3), 0.5);

    public PdfText Text { get; init; } = new();

    private double Width => (_graphics.PageSize.Width - (2 * Margin)) / _scale;

    private double Bottom => Margin + ((_graphics.PageSize.Height - (2 * Margin) - 12) / _scale);

    public void Letterhead(string name, string address, XImage? logo)
    {
        double logoScale = logo is null ? 0 : Math.Min(130 / logo.PointWidth, 48 / logo.PointHeight);
        double logoWidth = (logo?.PointWidth ?? 0) * logoScale;
        double top = _y;
        if (logo is not null)
        {
            _graphics.DrawImage(logo, Margin + Width - logoWidth, _y, logoWidth, logo.PointHeight * logoScale);
        }

        Lines(name, PdfFonts.Of(13, bold: true), Ink, Margin, Width - logoWidth - 10);
        Lines(address, PdfFonts.Of(BodySize), Quiet, Margin, Width - logoWidth - 10);
        _y = Math.Max(_y, top + ((logo?.PointHeight ?? 0) * logoScale)) + 8;
        _graphics.DrawLine(new XPen(Ink.Color, 1), Margin, _y, Margin + Width, _y);
        _y += 14;
    }

    public void Title(string text)
    {
        Lines(text, PdfFonts.Of(19, bold: true), Ink, Margin, Width);
        _y += 6;
    }

    public void Add(IReadOnlyList<Block> blocks)
    {
        foreach (var (index, block) in blocks.Index())
        {
            switch (block)
            {
                case Heading heading:
                    // A heading stays with the start of what it heads.
                    Need(
                        blocks.ElementAtOrDefault(index + 1) is Figure ? PlotHeight + 36
                        : blocks.ElementAtOrDefault(index + 2) is Table { Rows.Count: < 20 } first
                            ? 70 + (RowHeight * first.Rows.Count)
                        : 115
                    );
                    _y += 9;
                    Lines(heading.Text, PdfFonts.Of(11, bold: true), Ink, Margin, Width);
                    break;
                case Paragraph paragraph:
                    Lines(
                        paragraph.Text,
                        PdfFonts.Of(paragraph.Tone == Tone.Quiet ? CellSize : BodySize, paragraph.Tone > Tone.Quiet),
                        Brush(paragraph.Tone),
                        Margin,
                        Width
                    );
                    break;
                case Facts facts:
                    facts.Items.ToList().ForEach(Fact);
                    break;
                case Table table:
                    Draw(table);
                    break;
                case Photo photo:
                    Draw(photo);
                    break;
                case Figure figure:
                    Draw(figure);
                    break;
            }

            _y += 4;
        }
    }

    public void Dispose() => _graphics.Dispose();

    private static XSolidBrush Brush(Tone tone) =>
        tone switch
        {
            Tone.Quiet => Quiet,
            Tone.Good => new XSolidBrush(XColor.FromArgb(0x17, 0x66, 0x3A)),
            Tone.Caution => new XSolidBrush(XColor.FromArgb(0x7A, 0x4D, 0x00)),
            Tone.Bad => new XSolidBrush(XColor.FromArgb(0xB3, 0x26, 0x1E)),
            _ => Ink,
        };

    private XGraphics AddPage()
    {
        var page = _document.AddPage();
        page.Size = _paper;
        _y = Margin;
        var graphics = XGraphics.FromPdfPage(page);
        graphics.ScaleAtTransform(_scale, _scale, Margin, Margin);
        return graphics;
    }

    /// <summary>Turns the page unless this much fits, and says whether it did.</summary>
    private bool Need(double height)
    {
        if (_y + height <= Bottom || _y == Margin)
        {
            return false;
        }

        _graphics.Dispose();
        _graphics = AddPage();
        return true;
    }

    private void Lines(string text, XFont font, XBrush brush, double x, double width)
    {
        foreach (string line in Text.Wrap(text, font, width))
        {
            Need(font.Size * Leading);
            Text.Draw(_graphics, line, font, brush, x, _y);
            _y += font.Size * Leading;
        }
    }

    private void Fact((string Label, string Value) fact)
    {
        Need(2 * BodySize * Leading);
        _graphics.DrawString(fact.Label, PdfFonts.Of(BodySize), Quiet, Margin, _y, XStringFormats.TopLeft);
        Lines(fact.Value, PdfFonts.Of(BodySize), Ink, Margin + LabelWidth, Width - LabelWidth);
        _y += 2;
    }

    private void Draw(Photo photo)
    {
        const double Height = 90;
        using var image = PdfImages.Read(Convert.FromBase64String(photo.Base64), "The part's photo");
        double scale = Math.Min(Height / image.PointHeight, (Width - LabelWidth) / image.PointWidth);
        Need(Height);
        _graphics.DrawImage(image, Margin + LabelWidth, _y, image.PointWidth * scale, image.PointHeight * scale);
        _y += image.PointHeight * scale;
    }

    /// <summary>Two narrow ones stand side by side.</summary>
    private void Draw(Figure figure)
    {
        bool second = figure.Narrow && _besideFigure;
        _y -= second ? PlotHeight + 4 : 0;
        _besideFigure = figure.Narrow && !second;
        Need(PlotHeight);
        _graphics.Save();
        _graphics.TranslateTransform(Margin + (second ? Width / 2 : 0), _y);
        _graphics.ScaleTransform(PlotScale);
        IPlotModel model = figure.Create();
        model.Update(true);
        model.Render(
            new PdfPlotContext(_graphics),
            new OxyRect(0, 0, Width / (figure.Narrow ? 2 : 1) / PlotScale, PlotHeight / PlotScale)
        );
        _graphics.Restore();
        _y += PlotHeight;
    }

    private void Draw(Table table)
    {
        var titles = new Row([.. table.Columns.Select(column => column.Title)]);
        double[] widths = ColumnWidths(table, titles);

        // A short table stays in one piece.
        Need((table.Rows.Count < 20 ? table.Rows.Count + 1 : 4) * RowHeight);
        DrawRow(titles, table, widths, isTitles: true, turned: null);
        foreach (var row in table.Rows)
        {
            DrawRow(row, table, widths, isTitles: false, turned: () =>
                DrawRow(titles, table, widths, isTitles: true, turned: null)
            );
        }

        _y += 4;
    }

    /// <summary>Spare room is shared out; when there is none, the widest columns give way and wrap.</summary>
    private double[] ColumnWidths(Table table, Row titles)
    {
        double Widest(int column) =>
            table
                .Rows.Append(titles)
                .Max(row =>
                    Text.Width(
                        row.Cells[column],
                        PdfFonts.Of(CellSize, ReferenceEquals(row, titles) || column == row.Cells.Count - 1)
                    )
                );
        double[] widths = [.. table.Columns.Select((_, column) => Math.Min(Width, Widest(column) + (2 * Padding) + 1))];
        while (widths.Sum() > Width)
        {
            widths[Array.IndexOf(widths, widths.Max())] -= 1;
        }

        double spare = (Width - widths.Sum()) / widths.Length;
        return Array.ConvertAll(widths, width => width + spare);
    }

    private void DrawRow(Row row, Table table, double[] widths, bool isTitles, Action? turned)
    {
        XFont Font(int column) =>
            PdfFonts.Of(CellSize, isTitles || (column == widths.Length - 1 && row.Tone > Tone.Quiet));
        var cells = row
            .Cells.Select((cell, column) => Text.Wrap(cell, Font(column), widths[column] - (2 * Padding)))
            .ToList();
        foreach (int[] lines in Enumerable.Range(0, cells.Max(cell => cell.Count)).Chunk(40))
        {
            double height = (lines.Length * CellSize * Leading) + (2 * RowPadding);
            if (Need(height))
            {
                turned?.Invoke();
            }

            if (isTitles)
            {
                _graphics.DrawRectangle(new XSolidBrush(XColor.FromArgb(0xEE, 0xF1, 0xF4)), Margin, _y, Width, height);
            }

            foreach (var (column, cell) in cells.Index())
            {
                var brush = column == cells.Count - 1 ? Brush(row.Tone) : Ink;
                foreach (int line in lines.Where(line => line < cell.Count))
                {
                    var box = new XRect(
                        Margin + widths.Take(column).Sum() + Padding,
                        _y + RowPadding + 0.7 + ((line - lines[0]) * CellSize * Leading),
                        widths[column] - (2 * Padding),
                        CellSize
                    );
                    double x = table.Columns[column].Numeric
                        ? box.Right - Text.Width(cell[line], Font(column))
                        : box.Left;
                    Text.Draw(_graphics, cell[line], Font(column), brush, x, box.Top);
                }
            }

            _y += height;
        }

        _graphics.DrawLine(Rule, Margin, _y, Margin + Width, _y);
    }
}
