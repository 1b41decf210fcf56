using System.Globalization;
using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Benches;

public enum LinkKind
{
    Socket,
    Vxi11,
    Hislip,

    /// <summary>GPIB, USB, serial, or an alias: only a vendor's VISA can open it.</summary>
    Vendor,
}

/// <summary>A VISA resource string, taken apart.</summary>
/// <param name="Port">For VXI-11, 0 means that the portmapper is asked.</param>
/// <param name="Device">In the letter case that was typed, since some servers compare it exactly.</param>
public sealed partial record ResourceName(
    string Text,
    LinkKind Kind,
    string Host = "",
    int Port = 0,
    string Device = ""
)
{
    private const int HislipPort = 4880;

    /// <summary>From the bench file. It applies only where the resource turns out to be a serial line.</summary>
    public SerialPort? SerialPort { get; init; }

    public bool IsSerial => SerialLine().IsMatch(Text);

    /// <summary>Whether messages over this resource carry an end mark.</summary>
    public bool HasEnd => !IsSerial && !Text.EndsWith("::SOCKET", StringComparison.OrdinalIgnoreCase);

    public static ResourceName Parse(string typed)
    {
        string text = typed.Trim();
        if (text.Length is 0 or > 255 || text.Any(c => c is < ' ' or > '~') || BareAddress().IsMatch(text))
        {
            throw Malformed(text);
        }

        if (
            !text.StartsWith("TCPIP", StringComparison.OrdinalIgnoreCase)
            || text.Contains('@', StringComparison.Ordinal)
        )
        {
            return new ResourceName(text, LinkKind.Vendor);
        }

        if (RawSocket().Match(text) is { Success: true } socket)
        {
            return new ResourceName(text, LinkKind.Socket, HostOf(socket), PortOf(socket, 0));
        }

        if (Hislip().Match(text) is { Success: true } hislip)
        {
            return new ResourceName(
                text,
                LinkKind.Hislip,
                HostOf(hislip),
                PortOf(hislip, HislipPort),
                hislip.Groups["device"].Value
            );
        }

        if (Vxi11().Match(text) is not { Success: true } vxi11)
        {
            throw Malformed(text);
        }

        return new ResourceName(
            text,
            LinkKind.Vxi11,
            HostOf(vxi11),
            PortOf(vxi11, 0),
            vxi11.Groups["device"] is { Success: true } device ? device.Value : "inst0"
        );

        int PortOf(Match match, int otherwise)
        {
            if (!match.Groups["port"].Success)
            {
                return otherwise;
            }

            int port = int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture);
            if (port is not (> 0 and < 65536))
            {
                throw Malformed(text);
            }

            return port;
        }
    }

    public override string ToString() => Text;

    private static string HostOf(Match match) => match.Groups["host"].Value.Trim('[', ']');

    private static InputException Malformed(string text) =>
        new(
            $"{PlainText.Quote(text)} is not a VISA address. "
                + "Write it like TCPIP::HOST::5025::SOCKET, TCPIP::HOST::INSTR, "
                + "TCPIP::HOST::hislip0::INSTR or GPIB0::16::INSTR."
        );

    private const string Start = @"^TCPIP[0-9]*::(?<host>\[[^\]]+\]|[^:,\[\] ]+)";

    [GeneratedRegex(Start + "::(?<port>[0-9]{1,5})::SOCKET$", RegexOptions.IgnoreCase)]
    private static partial Regex RawSocket();

    [GeneratedRegex(Start + @"::(?<device>hislip\w*)(,(?<port>[0-9]{1,5}))?(::INSTR)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Hislip();

    [GeneratedRegex(
        Start + @"(,(?<port>[0-9]{1,5}))?(::(?!INSTR$|SOCKET$|hislip)(?<device>[a-z][^:\[]*(\[[^\]]*\])?))?(::INSTR)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Vxi11();

    [GeneratedRegex(@"^([0-9]+\.){3}[0-9]+(:[0-9]+)?$")]
    private static partial Regex BareAddress();

    [GeneratedRegex("^(ASRL|COM[0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex SerialLine();
}
