using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Gives a sweep its last word when the process is about to end. It does not keep the process from ending, nor end one
/// that handles the signal itself.
/// </summary>
internal sealed class ProcessEnding : IDisposable
{
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Action _onExit;

    /// <param name="onSignal">For Ctrl+C, a closed terminal and <c>kill</c>, after which the process may go on.</param>
    /// <param name="onExit">For <see cref="Environment.Exit"/> and an unhandled exception.</param>
    public ProcessEnding(Action onSignal, Action onExit)
    {
        _onExit = onExit;
        _registrations = Array.ConvertAll(ExitGuard.Signals, signal =>
            PosixSignalRegistration.Create(signal, _ => Call(onSignal))
        );
        AppDomain.CurrentDomain.ProcessExit += Exit;
        AppDomain.CurrentDomain.UnhandledException += Exit;
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Exit;
        AppDomain.CurrentDomain.UnhandledException -= Exit;
        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    private static void Call(Action lastWord)
    {
        try
        {
            lastWord();
        }
        catch (Exception error) when (FileErrors.IsRefusal(error) || error is InvalidDataException)
        {
            Console.Error.WriteLine(
                $"SimRecorder: finished runs could not be stored, and a resume does them again. {error.Message}"
            );
        }
    }

    private void Exit(object? sender, EventArgs details) => Call(_onExit);
}
