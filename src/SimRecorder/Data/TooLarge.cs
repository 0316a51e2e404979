namespace SimRecorder;

/// <summary>Says what did not fit in memory, and what to do about it.</summary>
internal static class TooLarge
{
    /// <param name="what">Follows "not enough memory for".</param>
    /// <param name="fix">What to do, besides having fewer rows.</param>
    /// <param name="work">What it holds is let go before the message is made.</param>
    public static T Guard<T>(string what, string fix, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is not InsufficientMemoryException && error.GetBaseException() is OutOfMemoryException)
        {
            // The allocation that fails may be a reader's, which blames its file.
            throw new InsufficientMemoryException(
                TerminalText.Escape($"There is not enough memory for {what}. {fix}, or take fewer rows with Where."),
                error
            );
        }
    }
}
