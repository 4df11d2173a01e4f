using System.Windows.Forms;

namespace Shiftfind.Ui.Forms;

/// <summary>WPF has no folder dialog on .NET Framework.</summary>
internal static class FolderPicker
{
    public static void Pick(string purpose, Action<string> picked)
    {
        using var dialog = new FolderBrowserDialog { Description = purpose };
        if (dialog.ShowDialog() == DialogResult.OK)
            picked(dialog.SelectedPath);
    }
}
