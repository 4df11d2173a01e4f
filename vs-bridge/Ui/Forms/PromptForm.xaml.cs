using System.Windows;
using System.Windows.Controls;
using Shiftfind.Core.Indexes;

namespace Shiftfind.Ui.Forms;

internal sealed partial class PromptForm : StackPanel
{
    private readonly PromptViewModel model;

    public PromptForm(PromptViewModel model)
    {
        this.model = model;
        InitializeComponent();
        Entry.Visibility = model.Value is null ? Visibility.Collapsed : Visibility.Visible;
        Loaded += (_, _) => ValueBox.SelectAll();
    }

    private void OnBrowse(object sender, RoutedEventArgs e) => FolderPicker.Pick(model.Message, folder => model.Value = folder);
}
