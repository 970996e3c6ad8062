function y = hammerspark_simulate(fit, u)
%HAMMERSPARK_SIMULATE The output of a model of models.mat, as predict gives it without a warm-up.
%   Y = HAMMERSPARK_SIMULATE(MODELS(K), U) takes a column of U for each input, and a row for each sample.
model = jsondecode(fit.model);
inputs = listed(model.inputs);
if numel(inputs) == 1
    u = u(:);
elseif size(u, 2) ~= numel(inputs)
    error('hammerspark:inputs', 'the model takes %d inputs, one in each column', numel(inputs));
end
steady = strcmp(model.start, 'steady');
total = zeros(size(u, 1), 1);
late = u;
for j = 1:numel(inputs)
    x = u(:, j);
    blocks = listed(inputs{j}.blocks);
    for k = 1:numel(blocks)
        x = through(blocks{k}, x, steady);
        if strcmp(blocks{k}.type, 'delay')
            late(:, j) = through(blocks{k}, u(:, j), steady);
        end
    end
    total = total + x;
end
blocks = listed(model.output.blocks);
for k = 1:numel(blocks)
    if strcmp(blocks{k}.type, 'loop')
        total = inner_loop(blocks{k}, total, late, steady);
    else
        total = through(blocks{k}, total, steady);
    end
end
y = total + model.offset;
end

function list = listed(items)
% jsondecode gives an array of structs where all have the same fields, and otherwise cells.
if iscell(items), list = items; else, list = num2cell(items); end
end

function x = through(block, x, steady)
past = steady * x(1);
switch block.type
    case 'curve'
        x = curve(block, x);
    case 'delay'
        longer = [repmat(past, block.rows, 1); x];
        x = longer(1:numel(x));
    case 'taps'
        x = filter(block.g, 1, x - past) + past * sum(block.g);
    case 'rational'
        x = filter(block.b, block.a, x - past) + past * (sum(block.b) / sum(block.a));
    case 'integrator'
        x = cumsum(x);
    case 'backlash'
        for t = 1:numel(x)
            past = min(max(past, x(t) - block.width / 2), x(t) + block.width / 2);
            x(t) = past;
        end
    case 'rate-limit'
        most = block.width * block.sample_time;
        for t = 1:numel(x)
            past = min(max(x(t), past - most), past + most);
            x(t) = past;
        end
    otherwise
        error('hammerspark:block', 'unknown block %s; export the model with this file again', block.type);
end
end

function y = curve(block, x)
% Outside its range a curve goes on as a straight line.
family = strtok(block.basis, ':');
c = block.c(:);
local = any(strcmp(family, {'piecewise', 'spline'}));
if isfield(block, 'low')
    x = 2 * (x - block.low) / (block.high - block.low) - 1;
end
edge = x;
if local || isfield(block, 'low')
    edge = min(max(x, -1), 1);
end
if local
    [value, slope] = on_knots(c, edge, strcmp(family, 'spline'));
else
    [value, slope] = polynomial(family, c, edge);
end
y = value + slope .* (x - edge);
end

function [value, slope] = on_knots(c, x, cubic)
pieces = numel(c) - 1 - 2 * cubic;
place = (x + 1) * pieces / 2;
first = min(floor(place), pieces - 1);
s = place - first;
if cubic
    weights = [1 4 1 0; -3 0 3 0; 3 -6 3 0; -1 3 -3 1] / 6;
else
    weights = [1 0; -1 1; 0 0; 0 0];
end
near = reshape(c(first + (1:size(weights, 2))), numel(x), []);
value = sum(([s.^0, s, s.^2, s.^3] * weights) .* near, 2);
slope = sum(([0 * s, s.^0, 2 * s, 3 * s.^2] * weights) .* near, 2) * pieces / 2;
end

function [value, slope] = polynomial(family, c, x)
% P(k + 1) = a x P(k) - b P(k - 1). The second column holds the derivative.
before = zeros(numel(x), 2);
term = [ones(size(x)), zeros(size(x))];
total = c(1) * term;
for k = 0:numel(c) - 2
    switch family
        case 'legendre', a = (2 * k + 1) / (k + 1); b = k / (k + 1);
        case 'hermite', a = 1; b = k;
        otherwise, a = 1; b = 0;
    end
    next = a * [x .* term(:, 1), x .* term(:, 2) + term(:, 1)] - b * before;
    before = term;
    term = next;
    total = total + c(k + 2) * term;
end
value = total(:, 1);
slope = total(:, 2);
end

function y = inner_loop(block, total, late, steady)
% A y(t) = total(t) + feedback(y(t - 1), y(t - 1) - y(t - 2), the inputs behind their dead times)
block.terms = listed(block.terms);
a = block.a(:)';
if block.integrates, a = conv(a, [1 -1]); end
start = [0, 0];
if steady, start = settled(block, total(1), late(1, :)); end
past = start(1) - start(2) * (0:numel(a));
y = zeros(size(total));
for t = 1:numel(total)
    y(t) = total(t) + feedback(block, [past(1), past(1) - past(2), late(t, :)]) - sum(a(2:end) .* past(1:numel(a) - 1));
    past = [y(t), past(1:end - 1)];
end
end

function k = feedback(block, signals)
z = (signals(1:numel(block.centres)) - block.centres(:)') ./ block.spans(:)';
k = 0;
for j = 1:numel(block.terms)
    term = block.terms{j};
    x = min(max(z * term.direction(:) + term.shift - (0:numel(term.weights) - 1), -3), 3);
    factor = 1;
    if term.factor >= 0, factor = min(max(z(term.factor + 1), -2), 2); end
    k = k + factor * (x .* (27 + x.^2) ./ (27 + 9 * x.^2)) * term.weights(:);
end
k = block.bias + block.size * k;
end

function start = settled(block, total, inputs)
% The level and the rate at the first steady state that is met from the middle of the fitted range.
unit = [~block.integrates, block.integrates];
centre = block.centres(1 + block.integrates);
span = block.spans(1 + block.integrates);
force = @(x) total + feedback(block, [x * unit, inputs]) - sum(block.a) * x;
way = 1 - 2 * (force(centre) < 0);
near = centre;
far = centre + way * span / 8;
while way * force(far) > 0
    near = far;
    gone = abs(far - centre);
    if gone < 2 * span, far = far + way * span / 8; else, far = far + way * gone; end
end
for halving = 1:80
    middle = (near + far) / 2;
    if way * force(middle) > 0, near = middle; else, far = middle; end
end
start = far * unit;
end
