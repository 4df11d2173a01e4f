using System.Windows;
using System.Windows.Controls;
using Shiftfind.Core;
using Shiftfind.Core.Search;

namespace Shiftfind.Ui.Search;

/// <summary>Asks the IDE for its row's icon. The list makes elements only for the rows in view, so only those are asked for.</summary>
public sealed class RowIcon : Decorator
{
    /// <summary>Set on the list, and inherited from there.</summary>
    internal static readonly DependencyProperty SessionProperty = DependencyProperty.RegisterAttached(
        "Session", typeof(Session), typeof(RowIcon), new FrameworkPropertyMetadata(null, FrameworkPropertyMetadataOptions.Inherits));

    private Row? shown;

    public RowIcon() => Width = Height = 16;

    protected override void OnPropertyChanged(DependencyPropertyChangedEventArgs e)
    {
        base.OnPropertyChanged(e);
        if (DataContext is not Row row || row == shown || GetValue(SessionProperty) is not Session session)
            return;
        shown = row;
        session.Ui.Log.Guard("Getting an icon", () => Child = session.Ide.CreateIcon(row.Path, row.Kind) as UIElement);
    }
}
