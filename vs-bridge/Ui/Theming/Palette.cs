using System.Windows;
using System.Windows.Media;
using Shiftfind.Core.Ide;
using Color = System.Drawing.Color;

namespace Shiftfind.Ui.Theming;

/// <summary>The brushes and the font that Styles.xaml names. Every view shares one palette, so a change of theme reaches all.</summary>
internal sealed class Palette
{
    private readonly ResourceDictionary resources = [];
    private Theme? shown;

    public void Show(Theme theme)
    {
        if (theme == shown)
            return;
        shown = theme;
        var (background, text) = theme.Window;

        // High contrast allows no shades of its colours.
        Color Shade(double textShare, Color inHighContrast) => theme.IsHighContrast ? inHighContrast : Mix(background, text, textShare);

        Set("Background", background);
        Set("Text", text);
        Set("Dim", Shade(0.66, text));
        Set("Subtle", Shade(0.04, background));
        Set("Hover", Shade(0.10, background));
        Set("Line", Shade(0.16, text));
        Set("Outline", Shade(0.36, text));
        Set("Border", theme.Border);
        Set("Link", theme.Link);
        Set("Field", theme.Field.Background);
        Set("FieldText", theme.Field.Text);
        Set("Selection", theme.Selection.Background);
        Set("SelectionText", theme.Selection.Text);
        Set("SelectionDim", theme.IsHighContrast ? theme.Selection.Text : Mix(theme.Selection.Background, theme.Selection.Text, 0.85));
        Set("Notice", theme.Notice.Background);
        Set("NoticeText", theme.Notice.Text);
        resources["Shiftfind.Font"] = new FontFamily(theme.FontFamily);
        resources["Shiftfind.FontSize"] = theme.FontSize;
        resources["Shiftfind.LargeFontSize"] = Math.Round(theme.FontSize * 1.3);
    }

    public void ApplyTo(FrameworkElement view)
    {
        view.Resources.MergedDictionaries.Add(resources);
        view.SetResourceReference(System.Windows.Documents.TextElement.FontFamilyProperty, "Shiftfind.Font");
        view.SetResourceReference(System.Windows.Documents.TextElement.FontSizeProperty, "Shiftfind.FontSize");
        view.SetResourceReference(System.Windows.Documents.TextElement.ForegroundProperty, "Shiftfind.Text");
        view.UseLayoutRounding = true;
    }

    private static Color Mix(Color from, Color to, double share)
    {
        int Channel(byte start, byte end) => (int)Math.Round(start + ((end - start) * share));
        return Color.FromArgb(Channel(from.R, to.R), Channel(from.G, to.G), Channel(from.B, to.B));
    }

    private void Set(string name, Color color)
    {
        var brush = new SolidColorBrush(System.Windows.Media.Color.FromRgb(color.R, color.G, color.B));
        brush.Freeze();
        resources[$"Shiftfind.{name}"] = brush;
    }
}
