using Microsoft.VisualStudio.Imaging;
using Microsoft.VisualStudio.Shell;
using Microsoft.VisualStudio.Shell.Interop;
using Shiftfind.Core;
using Shiftfind.Core.Ide;

namespace Shiftfind.Shell;

/// <summary>An info bar in the main window.</summary>
internal sealed class ShownInfoBar : IVsInfoBarUIEvents, IDisposable
{
    private readonly InfoBar bar;
    private readonly Log log;
    private IVsInfoBarUIElement? element;

    public ShownInfoBar(IServiceProvider services, InfoBar bar, Log log)
    {
        ThreadHelper.ThrowIfNotOnUIThread();
        (this.bar, this.log) = (bar, log);

        // Behind the Start Window there is no main window yet.
        services.GetService<SVsShell, IVsShell>().GetProperty((int)__VSSPROPID7.VSSPROPID_MainWindowInfoBarHost, out var found);
        if (found is not IVsInfoBarHost host)
        {
            log.Write($"No place for an info bar: {bar.Message}");
            return;
        }

        var model = new InfoBarModel(bar.Message, bar.Actions.Select(action => new InfoBarHyperlink(action.Text)), KnownMonikers.StatusInformation);
        element = services.GetService<SVsInfoBarUIFactory, IVsInfoBarUIFactory>().CreateInfoBar(model);
        element.Advise(this, out _);
        host.AddInfoBar(element);
    }

    public void OnActionItemClicked(IVsInfoBarUIElement infoBarUIElement, IVsInfoBarActionItem actionItem)
    {
        ThreadHelper.ThrowIfNotOnUIThread();
        var text = actionItem.Text;
        log.Guard(text, () => bar.Actions.First(action => action.Text == text).Run());
    }

    public void OnClosed(IVsInfoBarUIElement infoBarUIElement) => element = null;

    public void Dispose()
    {
        ThreadHelper.ThrowIfNotOnUIThread();
        element?.Close();
    }
}
