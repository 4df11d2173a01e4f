using System.Collections;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Shiftfind.Core.Engine;

/// <summary>How to start an engine.</summary>
public sealed record EngineCommand(string Node, string Script)
{
    /// <summary>Variables to set on top of the inherited ones.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>The engine that the VSIX carries under <paramref name="extensionFolder"/>.</summary>
    public static EngineCommand Bundled(string extensionFolder)
    {
        var engine = Path.GetFullPath(Path.Combine(extensionFolder, "engine"));
        var architecture = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "arm64" : "x64";
        return new(Path.Combine(engine, architecture, "node.exe"), Path.Combine(engine, "shiftfind.cjs"));
    }

    internal ProcessStartInfo ToStartInfo()
    {
        var info = new ProcessStartInfo(Node, $"\"{Script}\" serve")
        {
            UseShellExecute = false,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,

            // Windows locks a working directory, so it must never be the user's folder.
            WorkingDirectory = Path.GetDirectoryName(Script),
        };

        var environment = EmptiedEnvironment(info);
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            // NODE_OPTIONS and its kin are meant for the user's own Node, and can keep ours from starting.
            var name = (string)variable.Key;
            if (!name.StartsWith("NODE_", StringComparison.OrdinalIgnoreCase))
                environment[name] = (string)variable.Value;
        }

        foreach (var variable in Variables)
            environment[variable.Key] = variable.Value;
        return info;
    }

    private static IDictionary<string, string> EmptiedEnvironment(ProcessStartInfo info)
    {
        try
        {
            info.Environment.Clear();
        }
        catch (ArgumentException)
        {
            // .NET Framework throws on first access when two inherited names differ only in case. The second access works.
            info.Environment.Clear();
        }

        return info.Environment;
    }
}
