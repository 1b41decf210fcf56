namespace CouplerBench.Rf.Input;

/// <summary>Reads a user's file into memory, within a size limit.</summary>
internal static class InputFile
{
    public static byte[] Read(string path, int maxMegabytes) => Open(path, stream => Read(stream, path, maxMegabytes));

    /// <summary>Lends the file for one call, as a stream that can seek.</summary>
    public static T WithStream<T>(string path, int maxMegabytes, Func<Stream, T> use) =>
        Open(
            path,
            stream =>
            {
                bool asItIs = stream.CanSeek && stream.Length > 0 && stream.Length <= (long)maxMegabytes << 20;
                return use(asItIs ? stream : new MemoryStream(Read(stream, path, maxMegabytes)));
            }
        );

    public static byte[] Read(Stream stream, string name, int maxMegabytes)
    {
        long limit = (long)maxMegabytes << 20;
        if (stream.CanSeek && stream.Length > 0)
        {
            if (stream.Length > limit)
            {
                throw TooLarge();
            }

            var bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
            stream.ReadExactly(bytes);
            return bytes;
        }

        // Pipes and devices do not tell their length.
        using var copy = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            if (copy.Length + count > limit)
            {
                throw TooLarge();
            }

            copy.Write(chunk, 0, count);
        }

        return copy.ToArray();

        InputException TooLarge() => new(
            $"{Phrase.File(name)}: larger than the limit of {maxMegabytes} MB for this kind of file."
        );
    }

    private static T Open<T>(string path, Func<FileStream, T> read)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{Phrase.File(path)}: this is a folder; a file is expected.");
        }

        try
        {
            // An analyzer or a spreadsheet may still hold the file open.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return read(stream);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{Phrase.File(path)}: no such file. Check the name and the folder.");
        }
        catch (OutOfMemoryException)
        {
            throw new InputException(
                $"{Phrase.File(path)}: it does not fit into this computer's memory. Save fewer points."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{Phrase.File(path)}: cannot be read: {Problem.Of(error)}");
        }
    }
}
