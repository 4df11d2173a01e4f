using System.Windows;
using System.Windows.Input;
using Shiftfind.Core.Mvvm;
using Shiftfind.Ui.Theming;

namespace Shiftfind.Ui.Forms;

/// <summary>The frame of every form: its title, the engine's refusal, and the buttons.</summary>
internal sealed partial class FormWindow : FramelessWindow
{
    private readonly FormViewModel model;
    private readonly UiThread ui;

    /// <param name="verb">The caption of the button that submits. A form without one is only closed.</param>
    public FormWindow(FormViewModel model, UiThread ui, UIElement body, string? verb)
    {
        (this.model, this.ui) = (model, ui);
        InitializeComponent();
        DataContext = model;
        Body.Content = body;
        Submit.Content = verb;
        if (verb is null)
            (Submit.Visibility, Submit.IsDefault, Cancel.Content) = (Visibility.Collapsed, false, "Close");
        Loaded += (_, _) =>
        {
            MoveFocus(new TraversalRequest(FocusNavigationDirection.First));
            ui.Run($"Loading {Title}", model.LoadAsync);
        };
    }

    /// <summary>Enter starts a new line in a list, so Ctrl+Enter submits from anywhere.</summary>
    protected override void OnPreviewKeyDown(KeyEventArgs e)
    {
        base.OnPreviewKeyDown(e);
        if (e.Key == Key.Enter && Keyboard.Modifiers == ModifierKeys.Control && Submit.IsVisible)
        {
            e.Handled = true;
            OnSubmit(this, e);
        }
    }

    private void OnSubmit(object sender, RoutedEventArgs e) => ui.Run($"Submitting {Title}", async () =>
    {
        if (await model.SubmitAsync() && IsVisible)
            Close();
    });
}
