# Opening problems, and what they are as values.

const DEFAULT_EDITION = "corrected"

"""
F is the largest of `m` partial functions of `n` variables, or of their absolute values if `absolute`. The constraints
are `bounds.lb .<= x .<= bounds.ub` and `linear.lb .<= linear.A * x .<= linear.ub`. `p(x)` is `value(p, x)`.

`f_opt` is the best known value of F, and `f_published` the one in print. Each is NaN if there is none.

Problems with the same `id`, `n` and `edition` are equal. A problem can be serialised, or sent to a worker.
"""
struct Problem  # no Function, or Julia would not specialise a solver that only passes it on
    id::String
    name::String
    edition::String
    n::Int
    m::Int
    absolute::Bool
    convex::Bool
    f_opt::Float64
    f_published::Float64
    x0::Vector{Float64}
    bounds::@NamedTuple{lb::Vector{Float64}, ub::Vector{Float64}}
    linear::@NamedTuple{A::Matrix{Float64}, lb::Vector{Float64}, ub::Vector{Float64}}
    key::Key
end

"""
    lvtest_get(id; n=0, edition="corrected")
    lvtest_get(id, n; edition="corrected")

The problem with this id or name, such as "hmm/3" or "polak6". `n = 0` is its usual size. Under `lvtest record`, each
one that is evaluated is one row. `close(p)` is optional, and makes that row final.
"""
function lvtest_get(id::AbstractString, n::Integer; edition::Union{AbstractString,Symbol}=DEFAULT_EDITION)
    0 <= n <= typemax(Cint) || throw(ArgumentError("n must be a number of variables, got $n"))
    require_room(5 * Int(n))  # the start, and the bounds twice
    key, facts = open_key(String(id), n, String(edition))
    x0 = call!(new_array(Int(key.n)), Int(key.n), key, CALL_START)
    return Problem(text(TEXT_ID, key.index), text(TEXT_NAME, key.index), EDITIONS[key.edition], key.n, facts.m,
                   facts.absolute != 0, facts.convex != 0, facts.f_opt, facts.f_published,
                   x0, bounds_of(key), linear_of(key, Int(facts.rows)), key)
end

lvtest_get(id::AbstractString; n::Integer=0, edition=DEFAULT_EDITION) = lvtest_get(id, n; edition)

function bounds_of(key::Key)
    n = Int(key.n)
    entries = call!(new_array(2n), 2n, key, CALL_BOUNDS)
    return (lb=entries[1:n], ub=entries[n+1:end])
end

function linear_of(key::Key, rows::Int)
    n = Int(key.n)
    count = rows * (2 + n)
    entries = call!(new_array(count), count, key, CALL_LINEAR)
    A = permutedims(reshape(entries[2rows+1:end], n, rows))
    return (A=A, lb=entries[1:rows], ub=entries[rows+1:2rows])
end

"""
    lvtest_problems(collections...; edition="corrected")

A vector of the problems of these collections, such as "test19", at their usual sizes. With no collection, of all.
"""
function lvtest_problems(collections::AbstractString...; edition=DEFAULT_EDITION)
    ids = isempty(collections) ? ids_of("") : [id for each in collections for id in ids_of(String(each))]
    return Problem[lvtest_get(id; edition) for id in ids]
end

"""
    begin_run(p)
    begin_run(p, label)

Under `lvtest record`, what follows on `p` is a new row, with this label or else the one it had. Otherwise does nothing.
"""
begin_run(p::Problem, label::AbstractString="") = begin_run(p.key, String(label))

function Base.close(p::Problem)
    call!(C_NULL, 0, p.key, CALL_CLOSE)
    return nothing
end

Base.broadcastable(p::Problem) = Ref(p)

identity_of(p::Problem) = (p.id, p.n, p.edition)
Base.:(==)(p::Problem, q::Problem) = identity_of(p) == identity_of(q)
Base.hash(p::Problem, seed::UInt) = hash(identity_of(p), hash(:LVTest, seed))

function Base.show(io::IO, p::Problem)
    print(io, "lvtest_get(", repr(p.id), ", ", p.n)
    p.edition == DEFAULT_EDITION || print(io, "; edition=", repr(p.edition))
    print(io, ")")
end

function Base.show(io::IO, ::MIME"text/plain", p::Problem)
    print(io, p.id, " ", p.name, ": n = ", p.n, ", m = ", p.m, ", f_opt = ", p.f_opt, ", edition ", p.edition)
end
