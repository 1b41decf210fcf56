using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;

namespace CouplerBench.Storage.Recovery;

/// <summary>Saves a run that the database would not take, beside it or else in the temporary folder.</summary>
internal static class RescueWriter
{
    /// <summary>Gives the end of a sentence that says where it went; nothing if it could not be saved.</summary>
    public static Problem Save(RunRecord record, string database)
    {
        string name = $"{Path.GetFileName(database)}.rescue-{record.Run.ShortId}.json";
        foreach (
            string folder in record.Measurement is null
                ? []
                : new[] { Path.GetDirectoryName(database)!, Path.GetTempPath() }
        )
        {
            string path = Path.Combine(folder, name);
            try
            {
                using var file = new FileStream(
                    path,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 0
                );
                JsonOutput.Line(file, new RawRunJson(record));
                file.Flush(flushToDisk: true);
                return $"; its traces are in {Phrase.File(path)}{Remedy.StoreRescueFile.Advice()}";
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                RemoveHalf(path);
            }
        }

        return "";
    }

    private static void RemoveHalf(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }
}
