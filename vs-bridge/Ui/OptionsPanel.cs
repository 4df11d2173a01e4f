using System.Windows;
using Shiftfind.Core;
using Shiftfind.Core.Ide;
using Shiftfind.Core.Options;
using Shiftfind.Ui.Forms;

namespace Shiftfind.Ui;

/// <summary>The content of the options page.</summary>
public sealed class OptionsPanel
{
    private readonly Session session;
    private readonly OptionsViewModel model;
    private bool isShown;

    internal OptionsPanel(Session session)
    {
        this.session = session;
        model = new OptionsViewModel(session);
        View = new OptionsControl { DataContext = model };
    }

    public UIElement View { get; }

    /// <summary>The page came into view. Coming back from another page keeps what was typed.</summary>
    public void Show()
    {
        if (!isShown)
            session.Ui.Run("Reading the settings", model.ShowAsync);
        isShown = true;
    }

    /// <summary>The Options dialog closes without waiting for the engine, so a refusal comes in an info bar.</summary>
    public void Apply()
    {
        if (!isShown)
            return;
        session.Ui.Run("Storing the settings", async () =>
        {
            if (!await model.ApplyAsync())
                session.Ide.ShowInfoBar(new InfoBar($"Shiftfind's settings were not stored: {model.Error} Your entries are still in Tools > Options."));
        });
    }

    public void Close() => isShown = false;
}
