using System.Windows;
using System.Windows.Controls;
using System.Windows.Input;
using Shiftfind.Core.Indexes;

namespace Shiftfind.Ui.Forms;

internal sealed partial class IndexPickerForm : Grid
{
    private readonly IndexPickerViewModel model;

    public IndexPickerForm(IndexPickerViewModel model)
    {
        this.model = model;
        InitializeComponent();

        // The rows come after the window has shown, when the focus has passed over the empty list.
        model.PropertyChanged += (_, e) =>
        {
            if (e.PropertyName == nameof(model.Rows) && model is { Rows.Count: > 0, OtherPath: "" })
                List.Focus();
        };
    }

    private void OnListKey(object sender, KeyEventArgs e)
    {
        if (e.Key == Key.Space && model is { PicksMany: true, Current: { } row })
        {
            e.Handled = true;
            row.IsChecked ^= true;
        }
    }

    private void OnBrowse(object sender, RoutedEventArgs e) => FolderPicker.Pick("The folder that holds shiftfind-index.json", folder => model.OtherPath = folder);
}
