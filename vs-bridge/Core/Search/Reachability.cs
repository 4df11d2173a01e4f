using Microsoft.VisualStudio.Threading;

namespace Shiftfind.Core.Search;

/// <summary>Checks a path before Visual Studio gets it: a dead network path would block its UI thread for a long time.</summary>
public sealed class Reachability(Func<string, bool> exists, TimeSpan patience)
{
    public static Reachability OnDisk { get; } = new(path => File.Exists(path) || Directory.Exists(path), TimeSpan.FromSeconds(3));

    /// <summary>Gives null for a path that is there, else a sentence on why it cannot be opened.</summary>
    public async Task<string?> FindProblemAsync(string path)
    {
        try
        {
            return await Task.Run(() => exists(path)).WithTimeout(patience) ? null : $"{path} no longer exists, or cannot be reached.";
        }
        catch (TimeoutException)
        {
            return $"{path} does not answer. Its drive or server may be offline.";
        }
    }
}
