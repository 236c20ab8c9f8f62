// Tree PLRU for 2^LEVELS ways and 4 sets. Node n has the children 2n and 2n + 1.
// The victim is found one level a cycle.
module replacement_unit #(parameter LEVELS = 3) (
  input  wire                   clk, rst, clear,
  input  wire [1:0]             set_index,
  input  wire                   hit, fill,
  input  wire [LEVELS-1:0]      way,
  input  wire                   victim_req,
  input  wire [(1<<LEVELS)-1:0] valid, dirty,
  input  wire                   is_write,
  input  wire [55:0]            req_tag, way_tag,
  output wire                   victim_valid,
  output wire [LEVELS-1:0]      victim_way
);
  reg [(1<<LEVELS)-1:0] trees [0:3];
  wire [(1<<LEVELS)-1:0] tree = trees[set_index];

  reg [(1<<LEVELS)-1:0] touched;
  reg [LEVELS:0] node;
  integer level;
  always @* begin
    touched = tree;
    for (level = 0; level < LEVELS; level = level + 1) begin
      node = {1'b1, way} >> (level + 1);
      touched[node] = !way[level];
    end
  end

  always @(posedge clk)
    if (clear) trees[set_index] <= 0;
    else if (hit || fill) trees[set_index] <= touched;

  reg [LEVELS:0] walk;
  assign {victim_valid, victim_way} = walk;
  always @(posedge clk)
    if (rst || !victim_req || victim_valid) walk <= 1;
    else walk <= {walk[LEVELS-1:0], tree[walk[LEVELS-1:0]]};
endmodule
