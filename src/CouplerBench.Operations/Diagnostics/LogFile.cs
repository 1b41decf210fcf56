using System.Globalization;
using System.Runtime.InteropServices;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Storage;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace CouplerBench.Operations.Diagnostics;

/// <summary>
/// The rolling log beside a station's database. It is opened at its first event, and a log that cannot be written stops
/// nothing.
/// </summary>
public sealed class LogFile : ILogger, ILoggerProvider
{
    private const long BytesInAFile = 5 << 20;
    private const int FilesKept = 5;

    private readonly string _firstPath;
    private readonly Lazy<(SerilogLoggerProvider Provider, ILogger Logger)> _open;

    /// <param name="database">The plant's server has no folder, so its log goes where the usual database is.</param>
    /// <param name="command">Only its name, since its options may hold a badge or an address with a password.</param>
    public LogFile(string database, string command)
    {
        bool hasFolder = !Database.IsPlant(database) && !string.IsNullOrWhiteSpace(database);
        _firstPath = $"{(hasFolder ? database : Database.DefaultPath)}.log";
        _open = new(() => Open(command));
    }

    /// <summary>The file that is being written. Once one is full, the next gets a number.</summary>
    public string CurrentPath
    {
        get
        {
            var first = new FileInfo(_firstPath);
            try
            {
                var later = first.Directory!.GetFiles($"{Path.GetFileNameWithoutExtension(first.Name)}_*.log");
                return (later.MaxBy(file => (file.Name.Length, file.Name)) ?? first).FullName;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return first.FullName;
            }
        }
    }

    /// <summary>Why the log cannot be written; null if it can, or if its folder is yet to be made.</summary>
    public string? WhyUnwritable()
    {
        try
        {
            File.Open(CurrentPath, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is DirectoryNotFoundException ? null : error.Message;
        }
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        try
        {
            // A mistyped path must not leave a folder behind. A defect of ours is worth one.
            if (logLevel >= LogLevel.Error || Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(_firstPath))))
            {
                _open.Value.Logger.Log(logLevel, eventId, state, exception, formatter);
            }
        }
        catch (Exception)
        {
            // The work matters more than its log, and nobody is left to tell. `doctor` reports such a log.
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void Dispose()
    {
        if (_open.IsValueCreated)
        {
            _open.Value.Provider.Dispose();
        }
    }

    private (SerilogLoggerProvider, ILogger) Open(string command)
    {
        var file = new LoggerConfiguration()
            .WriteTo.File(
                new LineFormatter(),
                _firstPath,
                fileSizeLimitBytes: BytesInAFile,
                shared: true,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: FilesKept
            )
            .CreateLogger();
        var provider = new SerilogLoggerProvider(file, dispose: true);
        var logger = provider.CreateLogger(nameof(CouplerBench));
        logger.ProgramStarted(RunDetail.SoftwareVersion, command, RuntimeInformation.OSDescription);
        return (provider, logger);
    }

    /// <summary>
    /// An entry starts a line, and all else is indented, so no serial or reply can pass for an entry.
    /// </summary>
    private sealed class LineFormatter : ITextFormatter
    {
        public void Format(LogEvent logEvent, TextWriter output)
        {
            string message = PlainText.Printable(logEvent.RenderMessage(CultureInfo.InvariantCulture));
            output.WriteLine(
                $"{Formats.Timestamp(logEvent.Timestamp)} [{Environment.ProcessId}] {logEvent.Level}: {message}"
            );
            foreach (string line in logEvent.Exception is { } error ? TextEncoding.Lines($"{error}") : [])
            {
                output.WriteLine($"    {PlainText.Printable(line)}");
            }
        }
    }
}
