using System.Windows;
using System.Windows.Interop;
using System.Windows.Media;

namespace Shiftfind.Harness;

/// <summary>What pack/harness.ts and the tests pass, as one JSON argument file.</summary>
/// <param name="Extension">A folder laid out like the installed VSIX.</param>
/// <param name="Workspace">The folder or solution to open.</param>
/// <param name="Theme">dark, light or contrast.</param>
/// <param name="Recent">Entries for the MRU store.</param>
/// <param name="Snapshot">A file to keep filled with what is on screen.</param>
/// <param name="ShowSearch">Whether to open the dialog at once.</param>
internal sealed record Launch(string Extension, string? Workspace, string? Theme, string[]? Recent, string? Snapshot, bool ShowSearch);

internal static class Program
{
    [STAThread]
    private static int Main(string[] arguments)
    {
        var launch = Core.Protocol.Json.Read<Launch>(File.ReadAllText(arguments[0]));

        // Wine has no Direct3D on a virtual screen.
        RenderOptions.ProcessRenderMode = RenderMode.SoftwareOnly;
        var log = Core.Log.ForUser("harness");
        AppDomain.CurrentDomain.UnhandledException += (_, e) => Console.Error.WriteLine(e.ExceptionObject);
        var application = new Application { ShutdownMode = ShutdownMode.OnMainWindowClose };
        using var ide = new FakeIde(launch, log);
        application.Startup += (_, _) => ide.Start();
        return application.Run();
    }
}
