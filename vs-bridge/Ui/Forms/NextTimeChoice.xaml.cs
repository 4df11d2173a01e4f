using System.Windows.Controls;

namespace Shiftfind.Ui.Forms;

internal sealed partial class NextTimeChoice : WrapPanel
{
    public NextTimeChoice() => InitializeComponent();
}
