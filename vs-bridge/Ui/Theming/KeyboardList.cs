using System.Windows;
using System.Windows.Controls;
using System.Windows.Input;

namespace Shiftfind.Ui.Theming;

/// <summary>A list that hands its focus to the selected row, so the arrow keys carry on from there, also after it is refilled.</summary>
public sealed class KeyboardList : ListBox
{
    public KeyboardList() => LayoutUpdated += (_, _) =>
    {
        if (IsKeyboardFocused)
            FocusSelectedRow();
    };

    protected override void OnGotKeyboardFocus(KeyboardFocusChangedEventArgs e)
    {
        base.OnGotKeyboardFocus(e);
        if (e.NewFocus == this)
            FocusSelectedRow();
    }

    private void FocusSelectedRow() => (ItemContainerGenerator.ContainerFromItem(SelectedItem) as UIElement)?.Focus();
}
