using System.Diagnostics;
using System.Globalization;

namespace Shiftfind.Core;

/// <summary>The extension's log. The Shell and the Host append to one file; writing never blocks or throws.</summary>
public sealed class Log(string filePath, string source)
{
    private const long RotateAtBytes = 1 << 20;

    private static readonly int ProcessId = Process.GetCurrentProcess().Id;

    private readonly object gate = new();
    private Task written = Task.CompletedTask;

    public string FilePath => filePath;

    /// <summary>Opens the log that lies beside the engine's, in the per-user folder.</summary>
    public static Log ForUser(string source)
    {
        var home = Environment.GetEnvironmentVariable("SHIFTFIND_HOME") is { Length: > 0 } chosen
            ? chosen
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "Shiftfind");
        return new Log(Path.Combine(home, "logs", "visual-studio.log"), source);
    }

    public void Write(string message)
    {
        var time = DateTime.Now.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
        var line = $"{time} {source}[{ProcessId}] {message}{Environment.NewLine}";
        lock (gate)
        {
            written = written.ContinueWith(_ => Append(line), TaskScheduler.Default);
        }
    }

    /// <summary>Runs one step whose failure must neither stop the others nor reach Visual Studio.</summary>
    public void Guard(string step, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            Write($"{step} failed: {error}");
        }
    }

    public Task FlushAsync() => written;

    private void Append(string line)
    {
        try
        {
            var file = new FileInfo(filePath);
            file.Directory.Create();
            if (file.Exists && file.Length > RotateAtBytes)
            {
                File.Delete(filePath + ".old");
                File.Move(filePath, filePath + ".old");
            }

            using var writer = new StreamWriter(OpenForAppending());
            writer.Write(line);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Trace.Write(line);
        }
    }

    /// <summary>Takes turns with the other process: two appenders that share a file overwrite each other's lines.</summary>
    private FileStream OpenForAppending()
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(filePath, FileMode.Append, FileAccess.Write, FileShare.Read);
            }
            catch (IOException) when (attempt < 10)
            {
                Thread.Sleep(10);
            }
        }
    }
}
