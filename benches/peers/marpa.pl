use Marpa::R2; use Time::HiRes 'time';
my ($file, @rules) = @ARGV; open my $in, '<', $file; my @word = split //, <$in>;
my $g = Marpa::R2::Thin::G->new({if => 1}); my (%id, %top);
sub symbol { $id{$_[0]} //= $g->symbol_new() }
$g->start_symbol_set(symbol('S'));
for (@rules) { my ($l, @r) = split //; $top{$g->rule_new(symbol($l), [map symbol($_), @r])} = $l eq 'S' }
$g->precompute(); my $start = time; my $r = Marpa::R2::Thin::R->new($g); $r->start_input();
for (@word) { $r->alternative($id{$_}, 1, 1); $r->earleme_complete() }
my $answer = 'no'; $r->progress_report_start($r->latest_earley_set());
while (my ($rule, $dot, $origin) = $r->progress_item()) {
  last unless defined $rule; $answer = 'yes' if $top{$rule} && $dot == -1 && $origin == 0 }
print time - $start, " $answer\n";
