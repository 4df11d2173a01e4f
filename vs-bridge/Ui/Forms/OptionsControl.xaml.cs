using System.Windows.Controls;

namespace Shiftfind.Ui.Forms;

internal sealed partial class OptionsControl : ScrollViewer
{
    public OptionsControl() => InitializeComponent();
}
