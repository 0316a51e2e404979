using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Runs code once on made-up input, on another core, so that the runtime has compiled it when it is needed. Compiling
/// is nearly all of the time of a first <c>Build()</c>.
/// </summary>
internal sealed class Rehearsal(Action rehearse)
{
    private bool _hasBegun;

    public void Begin()
    {
        if (_hasBegun || Interlocked.Exchange(ref _hasBegun, true))
            return;
        if (Environment.ProcessorCount > 1 && RuntimeFeature.IsDynamicCodeCompiled)
            new Thread(Run) { IsBackground = true, Name = "SimRecorder rehearsal" }.UnsafeStart();
    }

    private void Run()
    {
        try
        {
            rehearse();
        }
        catch (Exception)
        {
            // Here it would end the process. The real call meets the same fault, and reports it to its caller.
        }
    }
}
