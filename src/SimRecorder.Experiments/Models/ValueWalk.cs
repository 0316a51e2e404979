using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace SimRecorder;

/// <summary>
/// Hashes all that the values of a model's variables hold, and has the code that they bring read. Unlike a set's
/// fingerprint, it leaves out no member, and looks into lambdas, expression trees and .NET's generic types.
/// </summary>
/// <param name="parts">Told of what cannot be looked into.</param>
/// <param name="code">Reads the code.</param>
/// <param name="addScope">Takes the object that a delegate works on, and gives its number.</param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ValueWalk(ModelParts parts, CodeWalk code, Func<object, int> addScope)
{
    private static readonly Type[] LiveTypes =
    [
        typeof(Stream),
        typeof(TextWriter),
        typeof(TextReader),
        typeof(SafeHandle),
        typeof(TimeProvider),
        typeof(IAsyncResult),
    ];

    private static readonly string[] LiveNamespaces =
    [
        "System.Threading",
        "System.Diagnostics",
        "System.Net",
        "System.Timers",
    ];

    private readonly StateHasher _hasher = new(rules: null);
    private readonly Dictionary<Type, FieldInfo[]> _fieldsByType = [];

    // Breadth first, so that a long chain cannot overflow the stack.
    private readonly Queue<object> _waiting = [];
    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);
    private HashInput _input = new();

    public void Add(HashInput input, object root) => Walk(input, () => Add(root));

    public void Add(HashInput input, FieldInfo field, object? owner) => Walk(input, () => AddField(field, owner));

    // What is there to be used up, waited for or written to, and so holds no setting.
    private static bool IsLive(Type type, Origin origin)
    {
        if (type.IsAssignableTo(typeof(Random)))
            return true;
        if (origin == Origin.Ours)
            return type.IsAssignableTo(typeof(IDisposable));
        if (origin != Origin.Runtime || type.IsArray)
            return false;
        var holdsValue = type.Name == "ThreadLocal`1" || typeof(Task).IsAssignableFrom(type) && type.IsGenericType;
        return !holdsValue
            && (
                Array.Exists(LiveTypes, type.IsAssignableTo)
                || Array.Exists(LiveNamespaces, live =>
                    type.Namespace?.StartsWith(live, StringComparison.Ordinal) == true
                )
            );
    }

    // Those of .NET's types that carry the user's values and lambdas, such as a Lazy or a query, and their parts.
    private static bool IsReadByFields(Type type) => type.IsGenericType || type.IsValueType || !type.IsVisible;

    private static bool HidesState(object value, StateLayout layout, Origin origin)
    {
        var type = value.GetType();
        if (origin == Origin.Runtime && !type.IsValueType)
        {
            return layout.IsOpaque
                && !IsReadByFields(type)
                && value is not (FileSystemInfo or StringBuilder or CultureInfo);
        }

        // Reflection shows only the first item of these.
        return type.IsDefined(typeof(InlineArrayAttribute), inherit: false)
            || type.IsDefined(typeof(UnsafeValueTypeAttribute), inherit: false);
    }

    private void Walk(HashInput input, Action addRoot)
    {
        _input = input;
        _waiting.Clear();
        addRoot();
        while (_waiting.TryDequeue(out var next))
            AddState(next);
    }

    private void AddField(FieldInfo field, object? owner)
    {
        var value = field.GetValue(owner);
        if (field.Name == "<>4__this" && value is not null)
            AddTarget(value);
        else
            Add(value);
    }

    private void Add(object? value)
    {
        if (value is null or nint)
        {
            _input.Add("");
        }
        else if (ScalarType.Of(value.GetType()) is not null)
        {
            _input.Add(value is Enum ? $"{code.Show(value.GetType())} {value:D}" : value.GetType().Name);
            _input.Add(
                value is double or float or decimal
                    ? ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture)
                    : StateHasher.Spell(value)
            );
        }
        else if (value is MemberInfo member)
        {
            _input.Add(member is Type type ? code.Show(type) : code.ReachValue(member));
        }
        else if (MemberNames.IsScope(value.GetType()) && Origins.Of(value.GetType()) == Origin.Own)
        {
            AddTarget(value);
        }
        else if (value is ValueType || _numbers.TryAdd(value, _numbers.Count))
        {
            _input.Add("new");
            _waiting.Enqueue(value);
        }
        else
        {
            _input.Add(_numbers[value]);
        }
    }

    private void AddTarget(object? target)
    {
        if (target is null || Origins.Of(target.GetType()) != Origin.Own || target is ValueType or ICollection)
        {
            Add(target);
            return;
        }

        _input.Add(code.ReachOverrides(target.GetType()));
        _input.Add(addScope(target));
    }

    private void AddState(object value)
    {
        var type = value.GetType();
        var origin = parts.Meet(type);
        if (value is Delegate function)
            AddFunctions(function);
        else if (value is Expression tree)
            new TreeWalk(this, code).Visit(tree);
        else if (value is Recording data)
            _input.Add((long)RowDigest.InOrder(data));
        else if (value is MemoryStream bytes)
            _input.Add(bytes.ToArray());
        else if (origin == Origin.Runtime && type.Name == "AsyncLocal`1")
            Add(type.GetProperty("Value")!.GetValue(value));
        else if (IsLive(type, origin))
            code.ReachOverrides(type);
        else
            AddObject(value, type, origin);
    }

    private void AddFunctions(Delegate function)
    {
        foreach (var part in function.GetInvocationList())
        {
            var isOurs = part.Method.DeclaringType is { } owner && Origins.Of(owner) == Origin.Ours;
            _input.Add(isOurs ? part.Method.Name.Split('>')[0] : code.Reach(part.Method));
            AddTarget(part.Target);
        }
    }

    private void AddObject(object value, Type type, Origin origin)
    {
        var layout = _hasher.LayoutOf(type);

        // Our types' names may change with our version.
        var spelled = code.Show(type);
        _input.Add(origin == Origin.Ours ? "" : spelled);
        if (layout.HasItems)
            AddItems((IEnumerable)value, layout);
        else if (layout.IsText && !type.IsGenericType)
            _input.Add(StateHasher.Spell(value));
        if (HidesState(value, layout, origin))
            parts.AddDoubt($"a {type.Name}");

        foreach (var field in FieldsOf(type, layout))
        {
            // A setting that a later release adds is unset.
            if (origin == Origin.Ours && field.GetValue(value) is null or false or 0 or Array { Length: 0 })
                continue;
            _input.Add(origin == Origin.Runtime ? "" : StoredState.NameOf(field).Split('<')[0]);
            AddField(field, value);
        }
    }

    private void AddItems(IEnumerable items, StateLayout layout)
    {
        for (var dimension = 0; dimension < (items as Array)?.Rank; dimension++)
            _input.Add(((Array)items).GetLength(dimension));
        if (layout.PrimitiveItem is { } primitive)
        {
            _input.Add((long)_hasher.HashOfPrimitives((Array)items, primitive));
            return;
        }

        Add(layout.GroupKey?.GetValue(items));
        var type = items.GetType();
        if ((type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer"))?.GetValue(items) is { } comparer)
        {
            // .NET's own comparers differ only in their type and letter case.
            var isPlain = Origins.Of(comparer.GetType()) == Origin.Runtime && !comparer.GetType().IsGenericType;
            Add(isPlain ? comparer.GetType().Name : comparer);
        }

        foreach (var item in _hasher.ItemsOf(items, layout))
            Add(item);
        _input.Add("end");
    }

    private FieldInfo[] FieldsOf(Type type, StateLayout layout)
    {
        if (_fieldsByType.TryGetValue(type, out var known))
            return known;
        var isSpelled = layout.HasItems || (layout.IsText && !type.IsGenericType);
        var readsRuntime = !isSpelled && Origins.Of(type) == Origin.Runtime && IsReadByFields(type);
        FieldInfo[] fields = [.. StoredState.FieldsOf(type).FindAll(IsState)];
        Array.Sort(
            Array.ConvertAll(fields, field => $"{field.Name} {field.DeclaringType!.Name}"),
            fields,
            StringComparer.Ordinal
        );
        return _fieldsByType[type] = fields;

        // A lazy sequence notes the thread that made it.
        bool IsState(FieldInfo field) =>
            (readsRuntime || Origins.Of(field.DeclaringType!) != Origin.Runtime)
            && field
                is {
                    FieldType: { IsPointer: false, IsFunctionPointer: false },
                    Name: not ("_threadId" or "<>l__initialThreadId")
                };
    }

    private sealed class TreeWalk(ValueWalk values, CodeWalk code) : ExpressionVisitor
    {
        private readonly List<ParameterExpression> _parameters = [];

        [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only a walk that warns makes one.")]
        public override Expression? Visit(Expression? node)
        {
            values._input.Add(
                node is null ? "" : $"{node.NodeType} {(node is ConstantExpression ? "" : code.Show(node.Type))}"
            );
            if (node is ParameterExpression parameter && !_parameters.Contains(parameter))
                _parameters.Add(parameter);
            if (node is MemberExpression { Expression: ConstantExpression owner } variable)
            {
                values.AddTarget(owner.Value);
                values.Add(variable.Member);
                return node;
            }

            values.Add(
                node switch
                {
                    ConstantExpression constant => constant.Value,
                    ParameterExpression used => _parameters.IndexOf(used),
                    MemberExpression read => read.Member,
                    MethodCallExpression call => call.Method,
                    NewExpression creation => creation.Constructor,
                    UnaryExpression unary => unary.Method,
                    BinaryExpression binary => binary.Method,
                    TypeBinaryExpression test => test.TypeOperand,
                    MemberInitExpression creation => creation.Bindings.Select(binding => binding.Member).ToArray(),
                    _ => null,
                }
            );
            base.Visit(node);
            values._input.Add("end");
            return node;
        }
    }
}
