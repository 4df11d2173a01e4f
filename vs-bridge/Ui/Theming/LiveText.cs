using System.Windows;
using System.Windows.Automation;
using System.Windows.Automation.Peers;
using System.Windows.Controls;

namespace Shiftfind.Ui.Theming;

/// <summary>Text that a screen reader speaks when it changes or appears, although the focus is elsewhere.</summary>
public sealed class LiveText : TextBlock
{
    static LiveText() => TextProperty.OverrideMetadata(typeof(LiveText), new FrameworkPropertyMetadata("", (text, _) => ((LiveText)text).Announce()));

    public LiveText()
    {
        AutomationProperties.SetLiveSetting(this, AutomationLiveSetting.Polite);
        IsVisibleChanged += (_, _) => Announce();
    }

    private void Announce()
    {
        if (IsVisible && AutomationPeer.ListenerExists(AutomationEvents.LiveRegionChanged))
            UIElementAutomationPeer.CreatePeerForElement(this).RaiseAutomationEvent(AutomationEvents.LiveRegionChanged);
    }
}
