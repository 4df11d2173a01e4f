using System.ComponentModel;
using System.Runtime.InteropServices;
using Shiftfind.Core;
using Shiftfind.Core.Input;

namespace Shiftfind.Ui.Input;

/// <summary>
/// Watches the UI thread's keys and clicks as they leave its message queue, and changes none of them. WPF's input events
/// would not do: they miss the keys that Visual Studio turns into commands, so Shift+arrow would pass for a tap.
/// </summary>
internal sealed class InputWatcher : IDisposable
{
    private const int GetMessageHook = 3;
    private const int RemovedFromQueue = 1;
    private const int ShiftKey = 0x10;

    /// <summary>The mouse buttons, Ctrl, Alt and the Windows keys.</summary>
    private static readonly int[] Spoilers = [0x01, 0x02, 0x04, 0x11, 0x12, 0x5B, 0x5C];

    private readonly DoubleTapDetector taps = new();
    private readonly Log log;
    private readonly Action onDoubleShift;
    private readonly Action onActivity;
    private readonly HookProcedure procedure;
    private readonly IntPtr hook;

    public InputWatcher(Log log, Action onDoubleShift, Action onActivity)
    {
        (this.log, this.onDoubleShift, this.onActivity) = (log, onDoubleShift, onActivity);
        procedure = OnMessage;
        hook = SetWindowsHookExW(GetMessageHook, procedure, IntPtr.Zero, GetCurrentThreadId());
        if (hook == IntPtr.Zero)
            throw new Win32Exception();
    }

    private delegate IntPtr HookProcedure(int code, IntPtr removal, IntPtr message);

    private enum Kind
    {
        NonClientLeftButtonDown = 0xA1,
        KeyDown = 0x100,
        KeyUp = 0x101,
        SystemKeyDown = 0x104,
        SystemKeyUp = 0x105,
        LeftButtonDown = 0x201,
        LeftDoubleClick = 0x203,
        RightButtonDown = 0x204,
        MiddleButtonDown = 0x207,
        Wheel = 0x20A,
        ExtraButtonDown = 0x20B,
    }

    public void Dispose()
    {
        UnhookWindowsHookEx(hook);

        // Windows holds only a pointer to it.
        GC.KeepAlive(procedure);
    }

    [DllImport("user32.dll", SetLastError = true)]
    private static extern IntPtr SetWindowsHookExW(int kind, HookProcedure procedure, IntPtr module, int thread);

    [DllImport("user32.dll")]
    private static extern bool UnhookWindowsHookEx(IntPtr hook);

    [DllImport("user32.dll")]
    private static extern IntPtr CallNextHookEx(IntPtr hook, int code, IntPtr removal, IntPtr message);

    [DllImport("user32.dll")]
    private static extern short GetKeyState(int key);

    [DllImport("kernel32.dll")]
    private static extern int GetCurrentThreadId();

    private IntPtr OnMessage(int code, IntPtr removal, IntPtr message)
    {
        try
        {
            // A MSG starts with four pointer-sized slots (window, kind, wParam, lParam) and then its time.
            if (code >= 0 && (removal.ToInt64() & RemovedFromQueue) != 0)
                Observe((Kind)Marshal.ReadInt32(message, IntPtr.Size), Marshal.ReadInt32(message, 2 * IntPtr.Size), Marshal.ReadInt32(message, 4 * IntPtr.Size));
        }
        catch (Exception error)
        {
            log.Write($"Watching the keys failed: {error}");
        }

        return CallNextHookEx(IntPtr.Zero, code, removal, message);
    }

    private void Observe(Kind kind, int key, int time)
    {
        switch (kind)
        {
            case Kind.KeyDown or Kind.SystemKeyDown when key == ShiftKey:
                taps.ShiftDown(time, alone: Spoilers.All(other => GetKeyState(other) >= 0));
                break;
            case Kind.KeyUp or Kind.SystemKeyUp when key == ShiftKey:
                if (taps.ShiftUp(time))
                    onDoubleShift();
                break;
            case Kind.KeyDown or Kind.SystemKeyDown or Kind.Wheel or Kind.NonClientLeftButtonDown
                or Kind.LeftButtonDown or Kind.LeftDoubleClick or Kind.RightButtonDown or Kind.MiddleButtonDown or Kind.ExtraButtonDown:
                taps.OtherInput();
                onActivity();
                break;
        }
    }
}
