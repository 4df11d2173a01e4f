using System.Drawing;
using Shiftfind.Core.Ide;

namespace Shiftfind.Harness;

/// <summary>Colours like those of Visual Studio's Dark and Light themes, and of Windows' High Contrast Black.</summary>
internal static class Themes
{
    public static readonly string[] Names = ["dark", "light", "contrast"];

    public static Theme Named(string name) => name switch
    {
        "light" => Make(Pair(0xF5F5F5, 0x1E1E1E), Pair(0xFFFFFF, 0x1E1E1E), Pair(0x006CBE, 0xFFFFFF), Pair(0xFDFBAC, 0x1E1E1E), 0x9B9FB9, 0x0E70C0),
        "contrast" => Make(Pair(0, 0xFFFFFF), Pair(0, 0xFFFFFF), Pair(0x1AEBFF, 0), Pair(0, 0xFFFFFF), 0xFFFFFF, 0xFFFF00) with { IsHighContrast = true },
        _ => Make(Pair(0x1F1F1F, 0xFAFAFA), Pair(0x2E2E2E, 0xFAFAFA), Pair(0x264F78, 0xFFFFFF), Pair(0x4A4120, 0xFAFAFA), 0x7160E8, 0x55AAFF),
    };

    private static Theme Make(ColorPair window, ColorPair field, ColorPair selection, ColorPair notice, int border, int link) => new()
    {
        Window = window,
        Field = field,
        Selection = selection,
        Notice = notice,
        Border = Rgb(border),
        Link = Rgb(link),
        IsHighContrast = false,
        FontFamily = "Segoe UI",
        FontSize = 12,
    };

    private static ColorPair Pair(int background, int text) => new(Rgb(background), Rgb(text));

    private static Color Rgb(int rgb) => Color.FromArgb(255, Color.FromArgb(rgb));
}
