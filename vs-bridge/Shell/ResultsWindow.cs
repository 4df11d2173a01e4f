using System.Runtime.InteropServices;
using Microsoft.VisualStudio.Imaging;
using Microsoft.VisualStudio.Shell;

namespace Shiftfind.Shell;

/// <summary>The dockable window that keeps a search.</summary>
[Guid("5e92a7c4-1f60-48db-8c35-b4a0d61e7f83")]
public sealed class ResultsWindow : ToolWindowPane
{
    public ResultsWindow()
        : base(null)
    {
        Caption = "Shiftfind";
        BitmapImageMoniker = KnownMonikers.Search;
        Content = ShiftfindPackage.Extension?.CreateToolWindowContent();
    }
}
