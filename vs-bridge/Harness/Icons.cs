using System.Windows;
using System.Windows.Controls;
using System.Windows.Data;
using System.Windows.Media;
using Shiftfind.Core.Protocol;
using Shape = System.Windows.Shapes.Shape;

namespace Shiftfind.Harness;

/// <summary>Stands in for Visual Studio's image service: an outline, coloured by the kind of file.</summary>
internal static class Icons
{
    private static readonly Geometry Page = Geometry.Parse("M3.5,1.5 h6 l3,3 v10 h-9 z M9.5,1.5 v3 h3 M5.5,8.5 h5 M5.5,11.5 h5");
    private static readonly Geometry Code = Geometry.Parse("M6,2.5 c-3,0 0,5.5 -3.5,5.5 c3.5,0 0.5,5.5 3.5,5.5 M10,2.5 c3,0 0,5.5 3.5,5.5 c-3.5,0 -0.5,5.5 -3.5,5.5");
    private static readonly Geometry Markup = Geometry.Parse("M5,4.5 L1.5,8 5,11.5 M11,4.5 L14.5,8 11,11.5 M9.2,3 L6.8,13");
    private static readonly Geometry Folder = Geometry.Parse("M1.5,3.5 h4.5 l1.5,2 h7 v8 h-13 z");
    private static readonly Geometry Box = Geometry.Parse("M1.5,2.5 h13 v11 h-13 z M1.5,5.5 h13");

    public static UIElement For(string path, ItemKind kind)
    {
        var (shape, color) = (kind, Path.GetExtension(path).ToLowerInvariant()) switch
        {
            (ItemKind.Folder, _) => (Folder, Colors.Goldenrod),
            (not ItemKind.File, _) or (_, ".sln" or ".slnx" or ".csproj") => (Box, Colors.MediumPurple),
            (_, ".cs") => (Code, Colors.MediumSeaGreen),
            (_, ".ts" or ".js" or ".c" or ".cc" or ".cpp" or ".h") => (Code, Colors.CornflowerBlue),
            (_, ".json") => (Code, Colors.Goldenrod),
            (_, ".xaml" or ".xml" or ".html" or ".razor" or ".cshtml") => (Markup, Colors.Coral),
            _ => (Page, Colors.DarkGray),
        };

        // As in Visual Studio, an icon adapts to a selected row.
        var row = new RelativeSource(RelativeSourceMode.FindAncestor, typeof(ListBoxItem), 1);
        var selected = new DataTrigger { Binding = new Binding(nameof(ListBoxItem.IsSelected)) { RelativeSource = row }, Value = true };
        selected.Setters.Add(new Setter(Shape.StrokeProperty, new DynamicResourceExtension("Shiftfind.SelectionText")));
        var style = new Style { Setters = { new Setter(Shape.StrokeProperty, new SolidColorBrush(color)) }, Triggers = { selected } };
        return new System.Windows.Shapes.Path { Data = shape, Style = style, StrokeThickness = 1.3, StrokeLineJoin = PenLineJoin.Round };
    }
}
