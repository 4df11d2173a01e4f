using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Windows;
using System.Windows.Controls;
using Microsoft.VisualStudio.Shell;
using Shiftfind.Ui;

namespace Shiftfind.Shell;

/// <summary>Tools > Options > Shiftfind > General. It has no properties, so Visual Studio stores nothing for it.</summary>
[Guid("c81d4e07-6b39-4f2a-a5c1-0d7e93b8f246")]
[ComVisible(true)]
public sealed class GeneralPage : UIElementDialogPage
{
    private readonly OptionsPanel? panel = ShiftfindPackage.Extension?.CreateOptionsPanel();

    protected override UIElement Child => panel?.View ?? new TextBlock { Text = "Shiftfind did not load. Its log says why." };

    protected override void OnActivate(CancelEventArgs e)
    {
        base.OnActivate(e);
        panel?.Show();
    }

    protected override void OnApply(PageApplyEventArgs e)
    {
        base.OnApply(e);
        panel?.Apply();
    }

    protected override void OnClosed(EventArgs e)
    {
        base.OnClosed(e);
        panel?.Close();
    }
}
