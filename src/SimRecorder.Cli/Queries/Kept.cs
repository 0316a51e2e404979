namespace SimRecorder.Cli;

/// <summary>The last result of one kind, which serves again, or saves reading the rows that it was made of.</summary>
internal sealed class Kept<T>
    where T : class
{
    private (string Question, Input Input, T Result)? _last;

    /// <param name="scope">The rows.</param>
    /// <param name="question">Differs for any other result of them.</param>
    /// <param name="compute">Makes it of all the rows.</param>
    /// <param name="goOn">Makes it of the last result and the rows added since, or else gives null.</param>
    /// <param name="serves">Whether the last result will do for the very same rows. By default it will.</param>
    public T Get(Scope scope, string question, Func<T> compute, Func<T, Query, T?> goOn, Func<T, bool>? serves = null)
    {
        // Whatever fails may have spoiled it.
        var last = _last;
        _last = null;
        T? result = null;
        if (last is var (asked, input, earlier) && asked == question)
        {
            if (ReferenceEquals(input, scope.Input))
                result = serves?.Invoke(earlier) == false ? null : earlier;
            else if (scope.RowsSince(input) is { } added)
                result = goOn(earlier, added);
        }

        result ??= compute();
        _last = (question, scope.Input, result);
        return result;
    }
}
