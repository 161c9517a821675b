/* Runs a program of programs.ts on BuDDy and prints one line of JSON.
   Usage: buddy PROGRAM NODES CACHE_RATIO */
#include <bdd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

typedef struct {
  char op[8];
  int target, left, right;
} Instruction;

static BDD execute(const Instruction *at, const BDD *registers) {
  if (!strcmp(at->op, "const")) return at->left ? bddtrue : bddfalse;
  if (!strcmp(at->op, "var")) return bdd_ithvar(at->left);
  if (!strcmp(at->op, "not")) return bdd_not(registers[at->left]);
  int op = !strcmp(at->op, "and") ? bddop_and : !strcmp(at->op, "or") ? bddop_or : bddop_xor;
  return bdd_apply(registers[at->left], registers[at->right], op);
}

int main(int argc, char **argv) {
  FILE *file = argc == 4 ? fopen(argv[1], "r") : NULL;
  int variables, register_count, length, outputs;
  if (!file || fscanf(file, "%d %d %d %d", &variables, &register_count, &length, &outputs) != 4) return 2;
  Instruction *program = calloc(length, sizeof *program);
  BDD *registers = calloc(register_count, sizeof *registers);
  for (Instruction *at = program; at < program + length; at++) {
    if (fscanf(file, "%7s %d %d %d", at->op, &at->target, &at->left, &at->right) != 4) return 2;
  }

  clock_t start = clock();
  int nodes = atoi(argv[2]), ratio = atoi(argv[3]);
  bdd_init(nodes, nodes / ratio);
  bdd_setcacheratio(ratio);
  bdd_setmaxincrease(1 << 28); /* The default grows the table by only 50,000 nodes at a time. */
  bdd_gbc_hook(NULL);
  bdd_setvarnum(variables);
  for (Instruction *at = program; at < program + length; at++) {
    BDD result = bdd_addref(execute(at, registers));
    bdd_delref(registers[at->target]);
    registers[at->target] = result;
  }
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("{\"seconds\":%f,\"residentBytes\":%ld,\"counts\":[", seconds, usage.ru_maxrss * 1024);
  for (int i = 0, output; i < outputs && fscanf(file, "%d", &output) == 1; i++) {
    printf("%s\"%.0f\"", i ? "," : "", bdd_satcount(registers[output]));
  }
  puts("]}");
  return 0;
}
