using System.Windows;
using System.Windows.Controls;
using System.Windows.Input;
using Shiftfind.Core.Indexes;

namespace Shiftfind.Ui.Forms;

internal sealed partial class IndexPropertiesForm : ScrollViewer
{
    private readonly IndexPropertiesViewModel model;

    public IndexPropertiesForm(IndexPropertiesViewModel model)
    {
        this.model = model;
        InitializeComponent();
        Loaded += (_, _) => NameBox.SelectAll();
    }

    private void OnAddRoot(object sender, RoutedEventArgs e) => FolderPicker.Pick("A folder for the index to cover", model.AddRoot);

    private void OnBrowse(object sender, RoutedEventArgs e) => FolderPicker.Pick("A folder for the index's own files", folder => model.Location = folder);

    /// <summary>The label's access key leads to the list, and from there to its first box.</summary>
    private void OnMappingsFocused(object sender, KeyboardFocusChangedEventArgs e)
    {
        if (e.NewFocus == MappingList)
            MappingList.MoveFocus(new TraversalRequest(FocusNavigationDirection.First));
    }
}
