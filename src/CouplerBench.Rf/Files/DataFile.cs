using System.Runtime.InteropServices;
using CouplerBench.Rf.Files.Citi;
using CouplerBench.Rf.Files.Tables;
using CouplerBench.Rf.Files.Touchstone;
using CouplerBench.Rf.Files.Workbooks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Files;

/// <summary>
/// Reads Touchstone, CITIfile, analyzers' and solvers' tables, and workbooks, in any common encoding.
/// The content decides the format.
/// </summary>
public static class DataFile
{
    internal const int MaxMegabytes = 1024;
    internal const int MaxPoints = 2_000_000;
    internal const int MaxPorts = 32;

    // The first that recognises a file reads it. A table has no mark of its own, so it comes last.
    private static readonly IDataFormat[] Known =
    [
        new WorkbookFormat(),
        new CitiFormat(),
        new TouchstoneFormat(),
        new TableFormat(),
    ];

    private static readonly string[] Extensions = [".csv", ".ts", ".cti", ".cit", ".citi", ".prn", ".xlsx"];

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read or understood; the message says where and why.
    /// </exception>
    public static Network Read(string path) => InputFile.WithStream(path, MaxMegabytes, content => Read(content, path));

    /// <summary>
    /// Reads a file's bytes. The name is used in messages, and tells Touchstone's ports where its rows do not.
    /// </summary>
    /// <exception cref="InputException">The content cannot be understood; the message says where and why.</exception>
    public static Network Parse(ReadOnlyMemory<byte> content, string name)
    {
        using var stream = MemoryMarshal.TryGetArray(content, out var bytes)
            ? new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count)
            : new MemoryStream(content.ToArray());
        return Read(stream, name);
    }

    /// <param name="content">The stream must be able to seek.</param>
    internal static Network Read(Stream content, string name)
    {
        using var text = new DataText(content, name);
        var log = new ReadingLog(name);
        if (text.Head.IsEmpty)
        {
            throw log.Refusal("the file is empty. Save the sweep again.");
        }
        var network = Array.Find(Known, format => format.Recognises(text))!.Read(text, log);
        return log.Into(Plausibility.Check(SegmentJoints.Merge(network, log), log));
    }

    /// <summary>Whether a file in a folder is worth reading as data.</summary>
    internal static bool IsData(string path)
    {
        if (
            TouchstoneHeader.PortsFromName(path) is not null
            || Extensions.Contains(Path.GetExtension(path).ToLowerInvariant())
        )
        {
            // A spreadsheet leaves such a lock file beside a workbook that is open.
            return !Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal);
        }

        try
        {
            return new FileInfo(path).Length > 0
                && InputFile.WithStream(
                    path,
                    MaxMegabytes,
                    content =>
                    {
                        using var text = new DataText(content, path);
                        return new CitiFormat().Recognises(text)
                            || new TouchstoneFormat().Recognises(text)
                            || TableFormat.HasHeader(text);
                    }
                );
        }
        catch (InputException)
        {
            return false;
        }
    }
}
