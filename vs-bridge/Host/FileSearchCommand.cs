using Microsoft.VisualStudio.Extensibility;
using Microsoft.VisualStudio.Extensibility.Commands;
using Microsoft.VisualStudio.Extensibility.Shell;
using Shiftfind.Core.Engine;

namespace Shiftfind.Host;

/// <summary>Edit > File Search, which asks the Shell for the dialog.</summary>
[VisualStudioContribution]
internal sealed class FileSearchCommand : Command
{
    /// <summary>The parent is IDG_VS_EDIT_GOTO of guidSHLMainMenu, the Edit menu's Go To group.</summary>
    public override CommandConfiguration CommandConfiguration => new("%Shiftfind.FileSearch.DisplayName%")
    {
        Placements = [CommandPlacement.VsctParent(new Guid("d309f791-903f-11d0-9efc-00a0c911004f"), id: 0x012D, priority: 0x0100)],
        Icon = new(ImageMoniker.KnownValues.Search, IconSettings.IconAndText),
    };

    public override async Task ExecuteCommandAsync(IClientContext context, CancellationToken cancellationToken)
    {
        var shell = await Extensibility.ServiceBroker.GetProxyAsync<IShellService>(BrokeredServices.Shell, cancellationToken: cancellationToken);
        using (shell as IDisposable)
        {
            if (shell is not null)
            {
                await shell.ShowSearchAsync(cancellationToken);
                return;
            }
        }

        var log = EngineService.HostLog;
        log.Write("The Shell's service is not available.");
        await Extensibility.Shell().ShowPromptAsync($"Shiftfind has not loaded. The log is {log.FilePath}", PromptOptions.OK, cancellationToken);
    }
}
