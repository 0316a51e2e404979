namespace SimRecorder;

/// <summary>A sink that can fail between its calls, although it gets no ticks.</summary>
internal interface IInterruptingSink
{
    /// <summary>Has the recorder's next call throw. Any thread may call it.</summary>
    Action<Exception> Interrupt { set; }
}
