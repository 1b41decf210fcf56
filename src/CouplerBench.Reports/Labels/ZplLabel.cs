using System.Text;

namespace CouplerBench.Reports.Labels;

/// <summary>A label in Zebra's language, with the printer's own font and QR code.</summary>
internal static class ZplLabel
{
    private const int LargestMagnification = 10;

    // A printer puts its code this many dots below the field's origin.
    private const int CodeDrop = 10;

    public static byte[] Write(Label label)
    {
        int Dots(double mm) => (int)Math.Round(mm * label.Stock.Dpi / 25.4);
        int module = Math.Clamp(
            Dots(label.CodeSize) / (label.Code.Size + (2 * Label.QuietModules)),
            1,
            LargestMagnification
        );
        int side = module * label.Code.Size;
        var (left, top) = (
            (Dots(label.CodeSize) - side) / 2,
            Math.Max(0, ((Dots(label.Stock.HeightMm) - side) / 2) - CodeDrop)
        );
        string[] commands =
        [
            "^XA^CI28",
            $"^PW{Dots(label.Stock.WidthMm)}^LL{Dots(label.Stock.HeightMm)}",
            $"^FO{left},{top}^BQN,2,{module}{Field(CodeData(label.Payload))}",
            .. label.Lines.Select(line =>
                $"^FO{Dots(label.CodeSize)},{Dots(line.Top)}^A0N,{Dots(line.Height)},{Dots(line.Height)}"
                + Field(line.Text)
            ),
            "^XZ",
        ];
        return Encoding.ASCII.GetBytes(string.Concat(commands.Select(command => $"{command}\n")));
    }

    /// <summary>The automatic mode lacks many bytes above ASCII, so such text goes as counted bytes.</summary>
    private static string CodeData(string text) =>
        Ascii.IsValid(text) ? $"MA,{text}" : $"MM,B{Encoding.UTF8.GetByteCount(text):D4}{text}";

    /// <summary>Whatever could be taken for a command is written as hexadecimal bytes.</summary>
    private static string Field(string text)
    {
        static string Written(byte code) =>
            code is < 32 or > 125 || "^_\\".Contains((char)code) ? $"_{code:X2}" : $"{(char)code}";
        return $"^FH_^FD{string.Concat(Encoding.UTF8.GetBytes(text).Select(Written))}^FS";
    }
}
