#include <stdio.h>
#include <time.h>
int main(int count, char **rows) {
  static unsigned char tape[1 << 16]; int write[10], move[10], next[10], at = 1 << 15, state = 0; long steps = 0;
  for (int i = 0; i < 10; i++) {
    char *rule = rows[1 + i / 2] + 3 * (i % 2);
    write[i] = rule[0] - '0'; move[i] = rule[1] == 'R' ? 1 : -1; next[i] = 2 * (rule[2] - 'A');
  }
  clock_t start = clock();
  for (; state < 10; steps++) { int i = state + tape[at]; tape[at] = write[i]; at += move[i]; state = next[i]; }
  printf("%f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, steps);
}
