using System.Windows;
using System.Windows.Controls;
using System.Windows.Data;
using System.Windows.Documents;
using System.Windows.Media;
using Shiftfind.Core.Search;

namespace Shiftfind.Ui.Search;

/// <summary>A title with its matches in colour, and in bold for those who cannot tell the colour.</summary>
public sealed class MatchedText : TextBlock
{
    public static readonly DependencyProperty SegmentsProperty = DependencyProperty.Register(
        nameof(Segments), typeof(IReadOnlyList<Segment>), typeof(MatchedText), new PropertyMetadata((text, _) => ((MatchedText)text).Fill()));

    public static readonly DependencyProperty MatchBrushProperty = DependencyProperty.Register(nameof(MatchBrush), typeof(Brush), typeof(MatchedText));

    public IReadOnlyList<Segment>? Segments { get => (IReadOnlyList<Segment>?)GetValue(SegmentsProperty); set => SetValue(SegmentsProperty, value); }

    public Brush? MatchBrush { get => (Brush?)GetValue(MatchBrushProperty); set => SetValue(MatchBrushProperty, value); }

    private void Fill()
    {
        Inlines.Clear();
        foreach (var segment in Segments ?? [])
        {
            var run = new Run(segment.Text);
            if (segment.IsMatch)
            {
                run.FontWeight = FontWeights.Bold;
                run.SetBinding(TextElement.ForegroundProperty, new Binding(nameof(MatchBrush)) { Source = this });
            }

            Inlines.Add(run);
        }
    }
}
