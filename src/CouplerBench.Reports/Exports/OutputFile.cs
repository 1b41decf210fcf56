using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Exports;

/// <summary>Writes a file whole or not at all, and never over another unless told to.</summary>
public static class OutputFile
{
    private const int LongestStem = 60;

    public static void Write(string path, bool replace, Action<Stream> content)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{Phrase.File(path)} is a folder. Name a file.");
        }

        if (!replace && File.Exists(path))
        {
            throw new InputException(
                $"{Phrase.File(path)} exists. Choose another name, or replace it with {Phrase.Field("force")}."
            );
        }

        if (File.Exists(path) && IsDatabase(path))
        {
            throw new InputException(
                $"{Phrase.File(path)} is part of a database, which no report may replace. Choose another name."
            );
        }

        string? partial = null;
        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            using (
                var stream = new FileStream(
                    partial = Path.Combine(folder, $".{Guid.NewGuid():N}.partial"),
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.None,
                    1 << 16
                )
            )
            {
                content(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, replace);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StorageException($"{Phrase.File(path)} cannot be written: {Problem.Of(error)}", error);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>A name that is safe on every system, whatever the serial holds.</summary>
    public static string NameFor(Run run, string extension) =>
        $"{Safe(run.Serial)}_{run.Started.UtcDateTime:yyyyMMdd-HHmmss}_{run.ShortId}.{extension}";

    /// <summary>A stem that says which runs a file is of, and what it holds of them.</summary>
    public static string NameFor(RunFilter filter, string holds) =>
        filter == new RunFilter()
            ? $"all-{holds}"
            : $"{Safe($"{filter}".Replace(", ", "_").Replace(' ', '-'))}_{holds}";

    public static string Safe(string text) =>
        string.Concat(
            text.Take(LongestStem).Select((c, i) => char.IsLetterOrDigit(c) || (c == '-' && i > 0) ? c : '_')
        );

    private static bool IsDatabase(string path)
    {
        var signature = "SQLite format 3"u8;
        Span<byte> start = stackalloc byte[signature.Length];
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(signature)
            || path.EndsWith("-wal", StringComparison.Ordinal)
            || path.EndsWith("-shm", StringComparison.Ordinal);
    }
}
