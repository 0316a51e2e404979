namespace SimRecorder.Cli;

/// <summary>A chart, and the table of its numbers.</summary>
internal sealed record Picture(Chart Chart, Query Numbers);

/// <summary>
/// One tab of the page. It reads all its settings before any rows, so that its controls are there to mend an error.
/// </summary>
/// <param name="name">Its name in the address.</param>
/// <param name="label">Its name for people.</param>
internal abstract class View(string name, string label)
{
    public Choice Tab { get; } = new(name, label);

    public virtual bool Suits(Input input) => true;

    /// <param name="form">The settings.</param>
    /// <param name="input">As it is now.</param>
    /// <param name="scope">Gives the chosen table, and offers the controls for that.</param>
    public abstract Picture Draw(Form form, Input input, Func<Scope> scope);
}
