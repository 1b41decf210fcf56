using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Files;

/// <summary>Reads Touchstone files and analyzers' CSV exports, in any common encoding.</summary>
public static class DataFile
{
    internal const int MaxMegabytes = 1024;
    internal const int MaxPoints = 2_000_000;
    internal const int MaxPorts = 32;

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read or understood; the message says where and why.
    /// </exception>
    public static Network Read(string path) => InputFile.Lend(path, MaxMegabytes, content => Parse(content, path));

    /// <summary>
    /// Reads a file's bytes. The name's extension tells the kind of file and, for Touchstone 1, the number of ports.
    /// </summary>
    /// <exception cref="InputException">The content cannot be understood; the message says where and why.</exception>
    public static Network Parse(ReadOnlyMemory<byte> content, string name)
    {
        var text = TextEncoding.ToUtf8(content);
        if (text.Span.Contains((byte)0))
        {
            throw new InputException(
                $"{name}: this is not a text file. Save the sweep as Touchstone (.s2p, .s4p) or CSV."
            );
        }

        return IsTouchstone(name) || TouchstoneReader.Recognises(text.Span)
            ? TouchstoneReader.Read(text.Span, name)
            : CsvReader.Read(text, name);
    }

    /// <summary>Whether a file in a folder is worth reading as data.</summary>
    internal static bool HasDataExtension(string name) =>
        IsTouchstone(name) || name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    private static bool IsTouchstone(string name) =>
        TouchstoneHeader.PortsFromName(name) is not null || name.EndsWith(".ts", StringComparison.OrdinalIgnoreCase);
}
